# Prometheus's alert rules for bgpd-rcn; see docs/monitoring.md.
groups:
  - name: bgpd-rcn
    rules:
      - alert: RcnBgpdDown
        expr: bgpd_rcn_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: bgpd on {{ $labels.instance }} does not answer, or lacks the RCN module
          description: The exporter's log says which.

      - alert: RcnSessionDown
        expr: bgpd_rcn_sessions{state="down"} > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} sessions with RCN are down on {{ $labels.instance }}"
          description: Run "show bgp vrf {{ $labels.vrf }} rcn neighbors".

      - alert: RcnNotNegotiated
        expr: bgpd_rcn_sessions{state=~"not-negotiated|incompatible"} > 0
        for: 30m
        labels: {severity: info}
        annotations:
          summary: "{{ $value }} sessions on {{ $labels.instance }} are up without RCN"
          description: Run "show bgp vrf {{ $labels.vrf }} rcn neighbors", and compare both ends.

      # These warnings last for as long as their reason does.
      - alert: RcnWarningStands
        expr: bgpd_rcn_warning{warning=~"neighbors/distrusted|fast-reroute/.*|stream/failing"} > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} warns of {{ $labels.warning }}"
          description: Run "show bgp vrf {{ $labels.vrf }} rcn summary" for the next step.

      # The others count things that have happened, and stay until the counters are cleared.
      - alert: RcnWarningRose
        expr: >-
          delta(bgpd_rcn_warning{warning!~"neighbors/.*|fast-reroute/.*|stream/failing"}[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has new cases of {{ $labels.warning }}"
          description: Run "show bgp vrf {{ $labels.vrf }} rcn summary" for the next step.

      - alert: RcnProtectionLost
        expr: >-
          bgpd_rcn_fast_reroute_protected_ratio
            < quantile_over_time(0.5, bgpd_rcn_fast_reroute_protected_ratio[1d]) - 0.25
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Fast reroute on {{ $labels.instance }} protects fewer prefixes than it usually does
          description: >-
            A backup is probably gone. Run "show bgp vrf {{ $labels.vrf }} rcn fast-reroute".

      - alert: RcnSlowReroute
        expr: >-
          increase(bgpd_rcn_fast_reroute_duration_seconds_count[15m])
            > ignoring (le) increase(bgpd_rcn_fast_reroute_duration_seconds_bucket{le="0.1"}[15m])
        labels: {severity: info}
        annotations:
          summary: A reroute on {{ $labels.instance }} took more than 100 ms
          description: >-
            Run "show bgp vrf {{ $labels.vrf }} rcn fast-reroute", and check the advised sysctls.

      - alert: RcnQueueFull
        expr: increase(bgpd_rcn_batching_times_full_total[5m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps falling behind its neighbors' updates"
          description: Run "show bgp vrf {{ $labels.vrf }} rcn events", and look for what flaps.
