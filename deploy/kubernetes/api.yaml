apiVersion: apps/v1
kind: Deployment
metadata:
  name: pdsc-api
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0}
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: pdsc
      app.kubernetes.io/component: api
  template:
    metadata:
      labels: *labels
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8000"
    spec:
      automountServiceAccountToken: false
      # Otherwise the Services here would add PDSC_* variables of their own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      terminationGracePeriodSeconds: 90
      containers:
        - name: api
          image: pdsc
          args: [api]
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
            # As a file, so that a change of the Secret applies without a restart.
            - {name: PDSC_API_KEYS_FILE, value: /etc/pdsc/api-keys}
            - {name: PDSC_HOST, value: 0.0.0.0}
          ports:
            - {name: http, containerPort: 8000}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          # Not /readyz: a full queue or a lost Redis fails it on every pod at once, and callers
          # would then get no connection instead of their results, or a Retry-After.
          readinessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # Keeps answering until the Service has stopped sending requests here.
            preStop:
              exec:
                command: [sleep, "5"]
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 3Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: keys, mountPath: /etc/pdsc, readOnly: true}
      volumes:
        - name: keys
          secret:
            secretName: pdsc
            items: [{key: api-keys, path: api-keys}]
---
apiVersion: v1
kind: Service
metadata:
  name: pdsc-api
spec:
  selector:
    app.kubernetes.io/name: pdsc
    app.kubernetes.io/component: api
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pdsc-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: pdsc
      app.kubernetes.io/component: api
