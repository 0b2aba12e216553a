# Runs sweep.json every night. The result stays on the service as a job.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: pdsc-nightly-sweep
spec:
  schedule: "0 2 * * *"
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  startingDeadlineSeconds: 3600
  jobTemplate:
    spec:
      backoffLimit: 2
      activeDeadlineSeconds: 14400
      template:
        metadata:
          labels:
            app.kubernetes.io/name: pdsc
            app.kubernetes.io/component: nightly-sweep
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            seccompProfile: {type: RuntimeDefault}
          containers:
            - name: sweep
              image: pdsc
              args:
                - sweep
                - /sweep/sweep.json
                - --url=http://pdsc-api
                - --idempotency-key=$(NIGHT)
              env:
                # The same for every pod of one night, so that a retry finds the first sweep.
                - name: NIGHT
                  valueFrom:
                    fieldRef: {fieldPath: "metadata.labels['batch.kubernetes.io/job-name']"}
                - name: PDSC_API_KEY
                  valueFrom:
                    secretKeyRef: {name: pdsc, key: nightly-key}
              resources:
                requests: {cpu: 100m, memory: 256Mi}
                limits: {memory: 1Gi}
              securityContext:
                allowPrivilegeEscalation: false
                capabilities: {drop: [ALL]}
              volumeMounts:
                - {name: sweep, mountPath: /sweep, readOnly: true}
          volumes:
            - name: sweep
              configMap: {name: pdsc-nightly-sweep}
