apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: pdsc-redis
spec:
  serviceName: pdsc-redis
  replicas: 1
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: pdsc
      app.kubernetes.io/component: redis
  template:
    metadata:
      labels: *labels
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: redis
          image: redis:8
          # The password goes in on standard input, which keeps it out of the process list.
          command: [sh, -ec]
          args:
            - |
              exec redis-server - --dir /data --save "" \
                --appendonly yes --appendfsync always \
                --maxmemory 2048mb --maxmemory-policy noeviction <<END
              requirepass $REDISCLI_AUTH
              END
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: {name: pdsc, key: redis-password}
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            exec:
              command: [sh, -c, redis-cli ping | grep -q PONG]
            periodSeconds: 2
            timeoutSeconds: 5
          # Twice maxmemory: rewriting the append-only file forks the server.
          resources:
            requests: {cpu: 250m, memory: 4Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: pdsc-redis
spec:
  selector:
    app.kubernetes.io/name: pdsc
    app.kubernetes.io/component: redis
  ports:
    - {name: redis, port: 6379}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: pdsc-redis
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: pdsc
      app.kubernetes.io/component: redis
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: pdsc
            matchExpressions:
              - {key: app.kubernetes.io/component, operator: In, values: [api, worker]}
      ports:
        - port: 6379
