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
  - name: pdsc-nightly-sweep
    files:
      - sweep.json
