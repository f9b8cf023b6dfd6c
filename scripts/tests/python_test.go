//go:build unix

package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// copyPackage keeps what Python and pip leave behind out of the checkout.
func copyPackage(t *testing.T) string {
	folder := t.TempDir()
	check(t, os.CopyFS(filepath.Join(folder, "python"), os.DirFS(filepath.Join(root, "scripts/python"))))
	return folder
}

func needModules(t *testing.T, modules string) {
	t.Helper()
	if exec.Command("/usr/bin/python3", "-c", "import "+modules).Run() != nil {
		t.Skipf("the system's Python lacks one of %s", modules)
	}
}

func TestPythonPackage(t *testing.T) {
	need(t, "python3")
	said := expect(t, pipeline(copyPackage(t), "python3 -X dev -W error python/test_knapipe.py 2>&1 | grep -v '^[-.s]*$'"), 0, "\nOK")
	if !strings.HasPrefix(said, "Ran ") {
		t.Errorf("Python has warned of something:\n%s", said)
	}
}

func TestPythonPackageTakesNumpyAndPandas(t *testing.T) {
	needModules(t, "numpy, pandas")
	expect(t, pipeline(copyPackage(t), "/usr/bin/python3 python/test_knapipe.py -k numpy"), 0, "Ran 1 test", "\nOK\n")
}

func TestPipInstallsThePythonPackage(t *testing.T) {
	needModules(t, "setuptools, wheel, pip")
	expect(t, pipeline(copyPackage(t), `/usr/bin/python3 -m pip install --quiet --no-index --no-build-isolation --target site ./python &&
		ls site/knapipe/py.typed && PYTHONPATH=site /usr/bin/python3 "$EXAMPLES/cutting.py"`), 0, "at least 452.25 rolls")
}
