# For promtool: each alert, just before it is due and when it is.
rule_files: [../../monitoring/alerts.yml]
tests:
  - name: bgpd stops
    interval: 1m
    input_series:
      - {series: 'bgpd_rcn_up', values: 1 1 0x9}
    promql_expr_test:
      - {expr: &firing 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 2m, exp_samples: []}
      - {expr: *firing, eval_time: 4m, exp_samples: [{labels: '{alertname="RcnBgpdDown"}', value: 1}]}
  - name: a session stays down
    interval: 1m
    input_series:
      - {series: 'bgpd_rcn_sessions{state="down"}', values: 0 1x9}
      - {series: 'bgpd_rcn_warning{warning="neighbors/down"}', values: 0 1x9}
    promql_expr_test:
      - {expr: *firing, eval_time: 5m, exp_samples: []}
      - {expr: *firing, eval_time: 7m, exp_samples: [{labels: '{alertname="RcnSessionDown"}', value: 1}]}
  - name: one end lacks RCN
    interval: 1m
    input_series:
      - {series: 'bgpd_rcn_sessions{state="not-negotiated"}', values: 1x40}
      - {series: 'bgpd_rcn_sessions{state="active"}', values: 1x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 29m, exp_samples: []}
      - {expr: *firing, eval_time: 31m, exp_samples: [{labels: '{alertname="RcnNotNegotiated"}', value: 1}]}
  - name: the stream fails
    interval: 1m
    input_series:
      - {series: 'bgpd_rcn_warning{warning="stream/failing"}', values: 0 1x9}
    promql_expr_test:
      - {expr: *firing, eval_time: 5m, exp_samples: []}
      - {expr: *firing, eval_time: 7m, exp_samples: [{labels: '{alertname="RcnWarningStands"}', value: 1}]}
  - name: old false marks, and then new ones
    interval: 1m
    input_series:
      - {series: 'bgpd_rcn_warning{warning="marks-expired"}', values: 3x20 4x5}
    promql_expr_test:
      - {expr: *firing, eval_time: 20m, exp_samples: []}
      - {expr: *firing, eval_time: 22m, exp_samples: [{labels: '{alertname="RcnWarningRose"}', value: 1}]}
  - name: a backup goes
    interval: 1m
    input_series:
      - {series: 'bgpd_rcn_fast_reroute_protected_ratio', values: 1x60 0.5x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 65m, exp_samples: []}
      - {expr: *firing, eval_time: 73m, exp_samples: [{labels: '{alertname="RcnProtectionLost"}', value: 1}]}
  - name: a fast reroute, and then a slow one
    interval: 1m
    input_series:
      - {series: 'bgpd_rcn_fast_reroute_duration_seconds_count', values: 0 1x5 2x5}
      - {series: 'bgpd_rcn_fast_reroute_duration_seconds_bucket{le="0.1"}', values: 0 1x11}
    promql_expr_test:
      - {expr: *firing, eval_time: 5m, exp_samples: []}
      - {expr: *firing, eval_time: 8m, exp_samples: [{labels: '{alertname="RcnSlowReroute"}', value: 1}]}
  - name: the queue keeps filling
    interval: 1m
    input_series:
      - {series: 'bgpd_rcn_batching_times_full_total', values: 0+1x30}
    promql_expr_test:
      - {expr: *firing, eval_time: 10m, exp_samples: []}
      - {expr: *firing, eval_time: 20m, exp_samples: [{labels: '{alertname="RcnQueueFull"}', value: 1}]}
