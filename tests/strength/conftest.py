from results.test_exports import run_r

__all__ = ["run_r"]
