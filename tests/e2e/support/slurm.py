"""A Slurm cluster of one node, with all its files in one folder."""

import contextlib
import getpass
import os
import socket
import subprocess
import tempfile
from pathlib import Path

from harness import BUILD, UNPACKED, environment, eventually, run

# The two "InAddrAny" options keep the daemons on the one address of the machine's name, which on
# Debian is a loopback address. Only holders of this cluster's key are heard there.
CONFIGURATION = """
ClusterName=test
SlurmctldHost=localhost({address})
SlurmctldPort={controller_port}
SlurmdPort={node_port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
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
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname=localhost NodeAddr={address} CPUs=2 RealMemory=2048
PartitionName=all Nodes=node Default=YES
"""


def free_ports(count):
    with contextlib.ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
                for _ in range(count)]


class Slurm:
    def __init__(self, folder):
        self.env = {"SLURM_CONF": folder / "slurm.conf",
                    "PATH": f"{BUILD}/bin:{UNPACKED}/bin:{UNPACKED}/sbin:{os.environ['PATH']}"}

    def __call__(self, *command, env=None, **options):
        """The output of one of Slurm's commands."""
        return run(*command, env=self.env | (env or {}), **options).stdout.strip()

    def states(self, job):
        """Of each task that has its own record, by its number in the array."""
        lines = self("squeue", "--noheader", "--array", "--states=all", "--format=%K %T",
                     "--jobs", job).splitlines()
        return {int(task): state for task, state in map(str.split, lines)}

    def wait(self):
        eventually(lambda: not self("squeue", "--noheader"), 300)


@contextlib.contextmanager
def daemon(*command, env):
    with subprocess.Popen([str(word) for word in command], env=environment(**env)) as process:
        try:
            yield
        finally:
            process.terminate()


@contextlib.contextmanager
def cluster():
    # A socket's path must be short, and munged wants it open to all.
    with tempfile.TemporaryDirectory(dir="/tmp") as name, contextlib.ExitStack() as stack:
        folder = Path(name)
        folder.chmod(0o755)
        for part in ("state", "spool"):
            (folder / part).mkdir()
        controller_port, node_port = free_ports(2)
        (folder / "slurm.conf").write_text(CONFIGURATION.format(
            folder=folder, user=getpass.getuser(), controller_port=controller_port,
            node_port=node_port, address=socket.gethostbyname(socket.gethostname())))
        run(UNPACKED / "sbin/mungekey", "--create", f"--keyfile={folder}/munge.key")
        slurm = Slurm(folder)
        stack.enter_context(daemon(
            "munged", "--foreground", f"--socket={folder}/munge.socket",
            *(f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")),
            env=slurm.env))
        eventually((folder / "munge.socket").exists)
        stack.enter_context(daemon("slurmctld-wlm", "-D", env=slurm.env))
        stack.enter_context(daemon("slurmd-wlm", "-D", "-N", "node",
                                   "-d", UNPACKED / "sbin/slurmstepd-wlm", env=slurm.env))
        eventually(lambda: slurm("sinfo", "--noheader", "--format=%T", code=None) == "idle")
        try:
            yield slurm
        finally:
            slurm("scancel", "--partition=all")
            slurm.wait()
