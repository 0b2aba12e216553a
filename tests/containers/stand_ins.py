"""Local stand-ins for the official Python and Redis images, for machines with no image registry.

Both are made of this machine's Debian release, from the mirror and the package index that it is
set up to use. Making them needs root and debootstrap. They are kept, under a tag that changes with
their recipe.
"""

import hashlib
import os
import platform
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
UNUSED = ["var/cache/apt/archives/*.deb", "usr/share/doc", "usr/share/locale", "usr/share/man"]


class StandIns(NamedTuple):
    python: str
    redis: str


def ensure_stand_ins():
    """Name the two images, making them first unless the engine has them."""
    recipe = Path(__file__).read_text() + (ROOT / "constraints.txt").read_text()
    tag = hashlib.sha256(" ".join([recipe, *_requirements()]).encode()).hexdigest()[:12]
    images = StandIns(f"pdsc-stand-in-python:{tag}", f"pdsc-stand-in-redis:{tag}")
    found = subprocess.run(["docker", "image", "inspect", *images], capture_output=True)
    if found.returncode:
        with tempfile.TemporaryDirectory(prefix="pdsc-stand-ins-") as folder:
            _make(images, Path(folder) / "root")
    return images


def _make(images, root):
    release = platform.freedesktop_os_release()["VERSION_CODENAME"]
    _run("debootstrap", "--variant=minbase", release, root, _mirror(release))
    # A package must not start its daemon on the machine that only unpacks it.
    policy = root / "usr/sbin/policy-rc.d"
    policy.write_text("#!/bin/sh\nexit 101\n")
    policy.chmod(0o755)

    _install(root, "redis-server")
    _run("chroot", root, "install", "--directory", "--owner=redis", "/data")
    _import(root, images.redis, "WORKDIR /data", 'CMD ["redis-server"]')

    # With Java in place and pip pointed at a wheelhouse, the Dockerfile builds with no network.
    _install(root, "python3-pip", "python3-venv", "default-jre-headless")
    _fill_wheelhouse(root)
    (root / "etc/pip.conf").write_text("[global]\nno-index = true\nfind-links = /wheelhouse\n")
    (root / "etc/apt/sources.list").write_text("")
    _import(root, images.python, "ENV LANG=C.UTF-8", 'CMD ["python3"]')


def _mirror(release):
    fields = ["Label: Debian", f"Codename: {release}"]
    mirrors = _run("apt-get", "indextargets", "--format", "$(REPO_URI)", *fields).split()
    if not mirrors:
        raise RuntimeError(f"apt knows no Debian mirror for {release}; run `apt-get update`")
    return mirrors[0]


def _install(root, *packages):
    options = ["-oAcquire::Retries=3", "-oDpkg::Use-Pty=0", "-oDpkg::Options::=--force-unsafe-io"]
    apt = ["chroot", root, "apt-get", *options]
    # Java finds its own libraries through /proc. The mount ends with its private namespace.
    with_proc = ["unshare", "--mount", "--pid", "--fork", f"--mount-proc={root / 'proc'}"]
    _run(*with_proc, *apt, "install", "--yes", "--no-install-recommends", *packages)


def _requirements():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    return [
        *settings["build-system"]["requires"],
        *settings["project"]["dependencies"],
        *settings["project"]["optional-dependencies"]["schedules"],
    ]


def _fill_wheelhouse(root):
    # This machine's pip and its settings, but the stand-in's Python, whose needs may differ.
    pip = [sys.executable, "-m", "pip", "--python", root / "usr/bin/python3"]
    options = ["--only-binary=:all:", "--constraint", ROOT / "constraints.txt"]
    _run(*pip, "download", *options, "--dest", root / "wheelhouse", *_requirements())


def _import(root, image, *instructions):
    path = "ENV PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
    changes = [f"--change={instruction}" for instruction in (path, *instructions)]
    archive = root.with_suffix(".tar")
    unused = [f"--exclude=./{path}" for path in UNUSED]
    _run("tar", "--create", "--file", archive, "--directory", root, *unused, ".")
    _run("docker", "import", *changes, archive, image)


def _run(*command):
    environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive", "LC_ALL": "C.UTF-8"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode:
        words = " ".join(map(str, command))
        raise RuntimeError(f"{words} failed:\n{done.stdout[-4000:]}\n{done.stderr[-4000:]}")
    return done.stdout
