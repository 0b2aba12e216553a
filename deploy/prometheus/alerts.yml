# Every API process reports the whole service, so these rules take the max over instances.
groups:
  - name: pdsc
    rules:
      - alert: PdscApiDown
        expr: absent(pdsc_redis_up)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No pdsc API answers scrapes.

      - alert: PdscRedisDown
        expr: max(pdsc_redis_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: pdsc cannot reach Redis, so it accepts no job and gives no result.

      - alert: PdscNoWorkers
        expr: max(pdsc_workers) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No pdsc worker is alive. Jobs are kept, but none runs.

      - alert: PdscRedisNearlyFull
        expr: max(pdsc_redis_memory_bytes) / max(pdsc_redis_memory_limit_bytes > 0) > 0.7
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Redis is filling up. Give it memory, or shorten PDSC_RETENTION_DAYS.

      - alert: PdscSolvesWaiting
        expr: max(pdsc_queue_oldest_age_seconds{queue="solves"}) > 300
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Solves wait over five minutes for a worker. Add workers.

      - alert: PdscJobsRetried
        expr: max(increase(pdsc_job_retries_total[30m])) > 5
        labels: {severity: warning}
        annotations:
          summary: Workers keep dying or passing their memory cap. Their logs name the jobs.

      - alert: PdscServerErrors
        expr: >-
          max(sum by (instance) (rate(pdsc_http_requests_total{status=~"5.."}[10m])))
          / max(sum by (instance) (rate(pdsc_http_requests_total[10m]))) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 5% of requests to pdsc get a server error.

      - alert: PdscWebhooksGivenUp
        expr: max(increase(pdsc_webhook_calls_total{outcome="failed"}[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: A webhook was never delivered. Its job shows the last answer.
