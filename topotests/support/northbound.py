"""A client of FRR's gRPC northbound, from FRR's own schema."""

import functools
import importlib
import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import grpc
from rcn_lab.base.places import BUILD

ROOT = "/bgpd-rcn:rcn"
INSTANCE = f"{ROOT}/instance[vrf='default']"
GRPC_MODULE = "-M", "grpc"
os.environ["GRPC_ENABLE_FORK_SUPPORT"] = "0"


@functools.cache
def schema():
    with tempfile.TemporaryDirectory() as home:
        source = f"-I{BUILD}/src/frr/grpc"
        subprocess.run(
            ["protoc", source, f"--python_out={home}", "frr-northbound.proto"], check=True
        )
        sys.path.append(home)
        return importlib.import_module("frr_northbound_pb2")


def path_values(values, under):
    return [{"path": f"{under}/{path}", "value": value} for path, value in values.items()]


class Northbound(ExitStack):
    def __init__(self, namespace):
        super().__init__()
        # gRPC connects from threads of its own, which cannot enter the namespace.
        relay = Path(self.enter_context(tempfile.TemporaryDirectory())) / "grpc"
        ends = f"UNIX-LISTEN:{relay},fork", "TCP:127.0.0.1:50051,retry=300,interval=0.1"
        with namespace.entered():
            self.callback(self.enter_context(subprocess.Popen(["socat", *ends])).kill)
        options = [("grpc.initial_reconnect_backoff_ms", 100)]
        self._channel = self.enter_context(grpc.insecure_channel(f"unix:{relay}", options))

    def call(self, method, timeout=60, **fields):
        kind = self._channel.unary_stream if method == "Get" else self._channel.unary_unary
        request = getattr(schema(), f"{method}Request")(**fields)
        parse = getattr(schema(), f"{method}Response").FromString
        stub = kind(f"/frr.Northbound/{method}", type(request).SerializeToString, parse)
        return stub(request, timeout=timeout, wait_for_ready=True)

    def tree(self, kind, path=ROOT, **fields):
        (answer,) = self.call("Get", type=kind, path=[path], **fields)
        return json.loads(answer.data.data)

    def instance(self, kind, **fields):
        (instance,) = self.tree(kind, **fields)["bgpd-rcn:rcn"]["instance"]
        return instance

    def candidate(self, update=None, delete=(), under=INSTANCE):
        number = self.call("CreateCandidate").candidate_id
        update, delete = path_values(update or {}, under), path_values(dict.fromkeys(delete), under)
        self.call("EditCandidate", candidate_id=number, update=update, delete=delete)
        return number

    def commit(self, *edits, **named_edits):
        self.call("Commit", candidate_id=self.candidate(*edits, **named_edits), phase="ALL")

    def execute(self, rpc, **values):
        path = f"/bgpd-rcn:{rpc}"
        answer = self.call("Execute", path=path, input=path_values(values, path))
        return {each.path.removeprefix(f"{path}/"): each.value for each in answer.output}
