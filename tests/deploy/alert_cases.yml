# For `promtool test rules`.
rule_files: [../../deploy/prometheus/alerts.yml]
tests:
  - name: a healthy service, with no limit on Redis
    interval: 1m
    input_series:
      - {series: pdsc_redis_up, values: 1x30}
      - {series: pdsc_workers, values: 2x30}
      - {series: pdsc_redis_memory_bytes, values: 90x30}
      - {series: pdsc_redis_memory_limit_bytes, values: 0x30}
      - {series: 'pdsc_queue_oldest_age_seconds{queue="solves"}', values: 3x30}
      - {series: 'pdsc_queue_oldest_age_seconds{queue="sweeps"}', values: 900x30}
      - {series: 'pdsc_job_retries_total{instance="a"}', values: 0x10 3x20}
      - {series: 'pdsc_job_retries_total{instance="b"}', values: 0x10 3x20}
      - {series: 'pdsc_http_requests_total{status="202"}', values: 0+100x30}
      - {series: 'pdsc_http_requests_total{status="503"}', values: 0+1x30}
      - {series: 'pdsc_webhook_calls_total{outcome="retried"}', values: 0+1x30}
    promql_expr_test:
      - {expr: &firing 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 25m}

  - name: no API
    interval: 1m
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples: [{labels: '{alertname="PdscApiDown"}', value: 1}]

  - name: every other trouble
    interval: 1m
    input_series:
      - {series: pdsc_redis_up, values: 0x30}
      - {series: pdsc_workers, values: 0x30}
      - {series: pdsc_redis_memory_bytes, values: 90x30}
      - {series: pdsc_redis_memory_limit_bytes, values: 100x30}
      - {series: 'pdsc_queue_oldest_age_seconds{queue="solves"}', values: 0+60x30}
      - {series: pdsc_job_retries_total, values: 0+1x30}
      - {series: 'pdsc_http_requests_total{status="202"}', values: 0+100x30}
      - {series: 'pdsc_http_requests_total{status="503"}', values: 0+20x30}
      - {series: 'pdsc_webhook_calls_total{outcome="failed"}', values: 0x10 1x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 25m
        exp_samples:
          - {labels: '{alertname="PdscRedisDown"}', value: 1}
          - {labels: '{alertname="PdscNoWorkers"}', value: 1}
          - {labels: '{alertname="PdscRedisNearlyFull"}', value: 1}
          - {labels: '{alertname="PdscSolvesWaiting"}', value: 1}
          - {labels: '{alertname="PdscJobsRetried"}', value: 1}
          - {labels: '{alertname="PdscServerErrors"}', value: 1}
          - {labels: '{alertname="PdscWebhooksGivenUp"}', value: 1}
