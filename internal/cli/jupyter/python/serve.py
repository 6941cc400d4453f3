"""Runs JupyterLab for a job that lab.go wrote."""

import json
import sys
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyterlab.labapp import LabApp
from nbformat.sign import NotebookNotary

JOB = json.loads(Path(sys.argv[1]).read_bytes())


class OneKernel(KernelSpecManager):
    """Offers the toolkit's kernel alone, also to a notebook that asks for plain GoNB."""

    def find_kernel_specs(self) -> dict[str, str]:
        return {JOB["kernel"]: str(Path(JOB["kernels"], JOB["kernel"]))}

    def get_kernel_spec(self, kernel_name: str, **kwargs: Any) -> Any:
        self.kernel_dirs = [JOB["kernels"]]
        return super().get_kernel_spec(JOB["kernel"] if kernel_name == "gonb" else kernel_name)


def trust(paths: list[str]) -> None:
    """JupyterLab hides the stored figures and styles of a notebook that it does not trust."""
    notary = NotebookNotary()
    for path in paths:
        try:
            notary.sign(nbformat.read(path, as_version=4))
        except (OSError, ValueError) as error:
            print(f"{path} stays untrusted: {error}", file=sys.stderr)


if __name__ == "__main__":
    trust(JOB["trusted"])
    LabApp.launch_instance(
        argv=[*JOB["arguments"], "--ServerApp.kernel_spec_manager_class=__main__.OneKernel"]
    )
