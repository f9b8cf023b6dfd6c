//go:build unix

package tests

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const sshd = "/usr/sbin/sshd"

func freePort(t *testing.T) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

// startServer runs an sshd on the loopback address, with a port, keys and a
// home of its own, and returns an ssh command that reaches it as "node".
func startServer(t *testing.T) (ssh string) {
	need(t, sshd, "ssh", "ssh-keygen", "rsync")
	folder := t.TempDir()
	for _, key := range []string{"host", "user"} {
		expect(t, exec.Command("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", filepath.Join(folder, key)), 0)
	}
	port := fmt.Sprint(freePort(t))
	fill := strings.NewReplacer("DIR", folder, "PORT", port).Replace
	writeFile(t, fill("DIR/known"), "node "+readFile(t, fill("DIR/host.pub")))
	writeFile(t, fill("DIR/client"), fill(`Host node
HostName 127.0.0.1
Port PORT
HostKeyAlias node
UserKnownHostsFile DIR/known
IdentityFile DIR/user
IdentitiesOnly yes
IdentityAgent none
BatchMode yes
KexAlgorithms curve25519-sha256
`))
	writeFile(t, fill("DIR/server"), fill(`ListenAddress 127.0.0.1:PORT
HostKey DIR/host
AuthorizedKeysFile DIR/user.pub
AuthenticationMethods publickey
StrictModes no
PidFile none
SetEnv HOME=DIR
ForceCommand cd DIR && eval "$SSH_ORIGINAL_COMMAND"
`))
	if out, err := exec.Command(sshd, "-t", "-f", fill("DIR/server")).CombinedOutput(); err != nil {
		t.Skipf("sshd cannot run here: %s", out)
	}
	server := exec.CommandContext(t.Context(), sshd, "-D", "-f", fill("DIR/server"))
	check(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() })
	await(t, func() error {
		connection, err := net.Dial("tcp", "127.0.0.1:"+port)
		if err != nil {
			return err
		}
		return connection.Close()
	})
	return fill("ssh -F DIR/client")
}

func TestBatchOverSSH(t *testing.T) {
	b := newBatch(t, awkwardNames...)
	ssh := startServer(t)
	writeFile(t, filepath.Join(b.folder, "bad"), "2 5\n1 x\n3 4\n")
	b.want["bad"] = "error "
	check(t, os.Symlink("plain.txt", filepath.Join(b.folder, "link")))
	b.want["link"] = b.want["plain.txt"]
	b.run(1, "1 error, 13 optimal; certificates: 13 verified", "--certify", "--ssh", ssh, "-S", "3/node", "--command", filepath.Join(bin, "kn-solve"))
	if table := readFile(t, filepath.Join(b.results, "results.csv")); strings.Count(table, ",node,") != len(b.want) {
		t.Errorf("not every job ran on the server:\n%s", table)
	}

	// Cleaning up after a job must spare the originals, also when ":" is among the logins.
	check(t, os.RemoveAll(b.results))
	b.run(1, "1 error, 13 optimal", "--ssh", ssh, "-S", "1/node", "-S", "2/:", "--command", filepath.Join(bin, "kn-solve"))
	for name := range b.want {
		readFile(t, filepath.Join(b.folder, name))
	}
}
