import subprocess
import sys


def test_the_fork_server_s_imports_succeed():
    """The server ignores an ImportError, and every step would then import for itself."""
    code = "import sys, fleetlife.pipelines.preload; assert 'statsmodels' in sys.modules"
    subprocess.run([sys.executable, "-P", "-c", code], check=True, timeout=300)
