"""What decides the last digits of a result, apart from the inputs and the package versions."""

import platform


def arithmetic() -> dict[str, str]:
    """The processor, its vector instructions and the maths library. Where these agree, a rebuild is exact."""
    import numpy as np
    from llvmlite.binding import get_host_cpu_name

    return {
        "system": " ".join([platform.system(), platform.machine(), *platform.libc_ver()]).strip(),
        "processor": get_host_cpu_name(),
        "vector_instructions": " ".join(np.show_config("dicts")["SIMD Extensions"].get("found", [])),
    }
