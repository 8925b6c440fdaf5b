"""What `make setup` asks of the package manager, seen through stand-ins that install nothing."""
import shutil
import subprocess

from harness import ROOT, Case

# Fails to install until the lists have been updated, if the file `stale` exists.
APT_GET = """echo "apt-get $*" >> log
case "$*" in *update*) rm -f stale ;; *) [ ! -e stale ] ;; esac"""


class Setup(Case):
    def set_up(self, goal, missing="", user=0, has=("apt-get", "dpkg-query", "sudo"), status=0):
        stand_ins = {"apt-get": APT_GET, "sudo": 'echo sudo >> log; "$@"', "dnf": "", "brew": "",
                     "dpkg-query": f'case " {missing} " in *" $4 "*) exit 1 ;; esac; echo installed',
                     "id": f"echo {user}"}
        for name in [*has, "id"]:
            (self.folder / self.write(name, f"#!/bin/sh\n{stand_ins[name]}\n")).chmod(0o755)
        for name in ("awk", "dirname", "env", "grep", "rm", "tr"):
            (self.folder / name).symlink_to(shutil.which(name))
        self.write("log", "")
        done = subprocess.run(["/bin/sh", ROOT / ".ci/setup", goal], cwd=self.folder, text=True,
                              env={"PATH": str(self.folder)}, capture_output=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr, (self.folder / "log").read_text()

    def test_nothing_missing_installs_nothing(self):
        self.assertEqual(self.set_up("test", missing="gnuplot-nox form")[1], "")

    def test_the_demo_gets_only_what_it_lacks(self):
        _, log = self.set_up("demo", missing="flex chromium maxima")
        self.assertTrue(log.endswith("install -y --no-install-recommends flex\n"), log)
        self.assertNotRegex(log, "update|sudo")

    def test_lists_are_updated_when_needed_and_a_user_gets_sudo(self):
        self.write("stale", "")
        _, log = self.set_up("test-all", missing="maxima chromium", user=1000)
        self.assertRegex(log, r"sudo\n.* update\nsudo\n.* install -y .* maxima chromium\n$")

    def test_without_sudo_it_says_what_root_should_run(self):
        said, log = self.set_up("demo", missing="bison", user=1000, has=("apt-get", "dpkg-query"), status=1)
        self.assertRegex(said, "apt-get install .* bison")
        self.assertEqual(log, "")

    def test_fedora_gets_a_line(self):
        self.assertRegex(self.set_up("demo", has=["dnf"])[0], "sudo dnf install .*gmp-devel")

    def test_homebrew_gets_a_line(self):
        self.assertRegex(self.set_up("demo", has=["brew"])[0], "brew install .*jansson")
