"""A real SLURM of one node, on loopback, with all of its files in one temporary folder."""

import getpass
import os
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

DAEMONS = {
    name: shutil.which(name, path=os.pathsep.join([*os.get_exec_path(), "/usr/sbin"]))
    for name in ("munged", "slurmctld", "slurmd")
}

# The node claims more than it may have, so that no job of the test waits for another.
CONFIG = """
ClusterName=test
SlurmctldHost={host}({address})
SlurmctldPort={controller_port}
SlurmdPort={node_port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=8 RealMemory=16000
PartitionName=main Nodes=node Default=YES State=UP
"""


class Slurm:
    def __init__(self, folder):
        self.folder, self.programs = folder, folder / "bin"
        self.variables = {"SLURM_CONF": str(folder / "slurm.conf")}

    def ask(self, *command):
        environment = os.environ | self.variables
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    def wait_until(self, condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, (self.folder / "daemons.log").read_text()
            time.sleep(0.2)

    @contextmanager
    def daemon(self, name, *arguments):
        with (self.folder / "daemons.log").open("a") as log:
            process = subprocess.Popen(
                [DAEMONS[name], *arguments], env=os.environ | self.variables, stdout=log, stderr=log
            )
        try:
            yield
        finally:
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()

    def cancel_jobs(self):
        self.ask("scancel", "--partition=main")
        self.wait_until(lambda: not self.ask("squeue", "--noheader"))


def loopback_address():
    """The daemons listen wherever the host's name leads. None if that is not on loopback."""
    try:
        address = socket.gethostbyname(socket.gethostname())
    except OSError:
        return None
    return address if address.startswith("127.") else None


def _two_free_ports():
    anywhere = (loopback_address(), 0)
    with socket.create_server(anywhere) as first, socket.create_server(anywhere) as second:
        return first.getsockname()[1], second.getsockname()[1]


@contextmanager
def running():
    with ExitStack() as stack:
        # Not under pytest's folder: a socket's path must be short, and munge wants it reachable.
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="slurm-", dir="/tmp")))
        folder.chmod(0o711)
        slurm = Slurm(folder)
        controller_port, node_port = _two_free_ports()
        (folder / "slurm.conf").write_text(
            CONFIG.format(
                folder=folder,
                host=socket.gethostname().partition(".")[0],
                address=loopback_address(),
                user=getpass.getuser(),
                controller_port=controller_port,
                node_port=node_port,
            )
        )
        # Snakemake's plugin drops SLURM_CONF before it calls srun.
        slurm.programs.mkdir()
        srun = f'#!/bin/sh\nSLURM_CONF={folder}/slurm.conf exec {shutil.which("srun")} "$@"\n'
        (slurm.programs / "srun").write_text(srun)
        (slurm.programs / "srun").chmod(0o755)
        (folder / "munge.key-file").touch(0o600)
        (folder / "munge.key-file").write_bytes(os.urandom(128))
        files = ("socket", "key-file", "pid-file", "seed-file", "log-file")
        places = [f"--{name}={folder}/munge.{name}" for name in files]
        stack.enter_context(slurm.daemon("munged", "--foreground", *places))
        slurm.wait_until((folder / "munge.socket").exists)
        stack.enter_context(slurm.daemon("slurmctld", "-D"))
        stack.enter_context(slurm.daemon("slurmd", "-D", "-N", "node"))
        slurm.wait_until(lambda: slurm.ask("sinfo", "--noheader", "--format=%T").strip() == "idle")
        stack.callback(slurm.cancel_jobs)
        yield slurm
