"""The exporter and a real Prometheus, beside a star's bgpd and in its network namespace."""

import json
import subprocess
from contextlib import suppress
from http.client import HTTPConnection
from urllib.parse import urlencode

from prometheus_client.parser import text_string_to_metric_families
from rcn_lab.base.places import BUILD, TOP
from rcn_lab.base.waiting import wait_for

EXPORTER, PROMTOOL = TOP / "tools/rcn-exporter", BUILD / "prometheus/usr/bin/promtool"
RULES = TOP / "monitoring/alerts.yml"
PORT, PROMETHEUS_PORT = 9179, 9090


class Watcher:
    def __init__(self, network, *options):
        self.network = network
        self.log = network.home / "watchers.log"
        socket = network.daemon.directory / "bgpd.vty"
        self.exporter = self._start(EXPORTER, "--socket", socket, *options)
        wait_for("the exporter", self.page)

    def _start(self, *command):
        with self.network.namespaces[0].entered(), self.log.open("a") as log:
            process = subprocess.Popen(command, stdout=log, stderr=log)
        self.network.enter_context(process)
        self.network.callback(process.kill)
        return process

    def _get(self, port, path, host="127.0.0.1"):
        connection = HTTPConnection(host, port, timeout=30)
        with suppress(ConnectionRefusedError):
            with self.network.namespaces[0].entered():
                connection.connect()
            connection.request("GET", path)
            return connection.getresponse().read().decode()

    def page(self, host="127.0.0.1"):
        return self._get(PORT, "/metrics", host)

    def samples(self):
        """By the name without its prefix, and the values of the labels but for the VRF."""
        return {
            (name[len("bgpd_rcn_") :], *(v for k, v in labels.items() if k != "vrf")): value
            for family in text_string_to_metric_families(self.page())
            for name, labels, value, *_ in family.samples
        }

    def start_prometheus(self):
        home = self.network.home
        job = {"job_name": "rcn", "static_configs": [{"targets": [f"127.0.0.1:{PORT}"]}]}
        config = {
            "global": {"scrape_interval": "1s", "evaluation_interval": "1s"},
            "rule_files": [str(RULES)],
            "scrape_configs": [job],
        }
        (home / "prometheus.yml").write_text(json.dumps(config))
        self._start(
            PROMTOOL.with_name("prometheus"),
            f"--config.file={home}/prometheus.yml",
            f"--storage.tsdb.path={home}/prometheus",
            f"--web.listen-address=127.0.0.1:{PROMETHEUS_PORT}",
        )
        wait_for("Prometheus", lambda: "Ready" in (self._get(PROMETHEUS_PORT, "/-/ready") or ""))

    def query(self, expression):
        answer = json.loads(
            self._get(PROMETHEUS_PORT, f"/api/v1/query?{urlencode({'query': expression})}")
        )
        assert answer["status"] == "success", answer
        return answer["data"]["result"]

    def alerts(self):
        """Pending or firing."""
        return {each["metric"]["alertname"] for each in self.query("ALERTS")}
