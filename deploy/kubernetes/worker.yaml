# No replica count here: worker-scaling.yaml owns it.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: pdsc-worker
spec:
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: pdsc
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels: *labels
    spec:
      automountServiceAccountToken: false
      # Otherwise the Services here would add PDSC_* variables of their own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      # The pause container then collects the children of a killed slot.
      shareProcessNamespace: true
      terminationGracePeriodSeconds: 90
      containers:
        - name: worker
          image: pdsc
          args: [worker]
          envFrom:
            - configMapRef: {name: pdsc-settings}
          env:
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: pdsc, key: redis-password}
            - name: PDSC_REDIS_URL
              value: redis://:$(REDIS_PASSWORD)@pdsc-redis:6379/0
            - name: PDSC_WEBHOOK_SECRET
              valueFrom:
                secretKeyRef: {name: pdsc, key: webhook-secret, optional: true}
            - {name: PDSC_HEALTH_FILE, value: /tmp/healthy}
          startupProbe:
            exec: &fresh
              command: [sh, -c, find /tmp/healthy -newermt "-30 seconds" | grep -q .]
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 90
          livenessProbe:
            exec: *fresh
            timeoutSeconds: 5
          # Room for the solve slot and the sweep slot at their caps. The cap must strike first:
          # it fails one job with its cause, where the kernel would kill the whole pod.
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 7Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
