# kubectl apply --kustomize deploy/kubernetes
# First push the image and create the Secret `pdsc`; docs/operations.md has both commands.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: pdsc
resources:
  - redis.yaml
  - api.yaml
  - worker.yaml
  - worker-scaling.yaml
  - nightly-sweep.yaml
images:
  - name: pdsc
    newName: pdsc  # the repository that you pushed the image to
    newTag: local
configMapGenerator:
  # Any of docs/settings.md. A change rolls the pods.
  - name: pdsc-settings
    literals:
      - PDSC_RETENTION_DAYS=30
      # worker.yaml sizes its pods for these three.
      - PDSC_WORKERS=1
      - PDSC_THREADS=2
      - PDSC_WORKER_MEMORY_MB=3072
      # Lets a solve with the default time limit finish when its pod is scaled away. Keep it below
      # the pods' terminationGracePeriodSeconds.
      - PDSC_SHUTDOWN_SECONDS=70
  - name: pdsc-nightly-sweep
    files:
      - sweep.json
