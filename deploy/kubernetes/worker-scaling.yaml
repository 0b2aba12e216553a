# Scales workers on the depth of the queue. Kubernetes reads it through the Prometheus adapter,
# which needs this among its externalRules:
#
#   - seriesQuery: pdsc_queue_depth
#     resources: {namespaced: false}
#     name: {as: pdsc-backlog}
#     metricsQuery: sum(max by (queue) (pdsc_queue_depth)) + max(pdsc_running_tasks)
#
# Running work counts too, or a busy pod would be taken away as soon as the queue was empty.
# Without the adapter, leave this file out of kustomization.yaml and use `kubectl scale`.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: pdsc-worker
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: pdsc-worker}
  minReplicas: 1
  maxReplicas: 10
  metrics:
    - type: External
      external:
        metric: {name: pdsc-backlog}
        target: {type: AverageValue, averageValue: "2"}
  behavior:
    scaleDown:
      stabilizationWindowSeconds: 600
