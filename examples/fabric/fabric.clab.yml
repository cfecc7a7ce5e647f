# Two spines in one AS, two leaves and a host on each, as in RFC 7938. See docs/containers.md.
name: fabric

topology:
  defaults:
    kind: linux
  kinds:
    linux:
      image: localhost/bgpd-rcn:10.3
      image-pull-policy: Never
      sysctls:
        net.ipv4.ip_forward: 1
        net.ipv6.conf.all.forwarding: 1
        # Fast reroute is fastest with these.
        net.ipv4.nexthop_compat_mode: 0
        net.ipv4.conf.all.ignore_routes_with_linkdown: 1
        net.ipv6.conf.all.ignore_routes_with_linkdown: 1
        net.ipv6.route.skip_notify_on_dev_down: 1

  nodes:
    spine1:
      binds:
        - daemons:/etc/frr/daemons
        - spine1.conf:/etc/frr/frr.conf
    spine2:
      binds:
        - daemons:/etc/frr/daemons
        - spine2.conf:/etc/frr/frr.conf
    leaf1:
      binds:
        - daemons:/etc/frr/daemons
        - leaf1.conf:/etc/frr/frr.conf
    leaf2:
      binds:
        - daemons:/etc/frr/daemons
        - leaf2.conf:/etc/frr/frr.conf
    host1:
      cmd: sleep infinity
      exec:
        - ip address add 10.1.1.2/24 dev eth1
        - ip route add 10.1.0.0/16 via 10.1.1.1
    host2:
      cmd: sleep infinity
      exec:
        - ip address add 10.1.2.2/24 dev eth1
        - ip route add 10.1.0.0/16 via 10.1.2.1

  links:
    - endpoints: ["leaf1:eth1", "spine1:eth1"]
    - endpoints: ["leaf1:eth2", "spine2:eth1"]
    - endpoints: ["leaf2:eth1", "spine1:eth2"]
    - endpoints: ["leaf2:eth2", "spine2:eth2"]
    - endpoints: ["leaf1:eth3", "host1:eth1"]
    - endpoints: ["leaf2:eth3", "host2:eth1"]
