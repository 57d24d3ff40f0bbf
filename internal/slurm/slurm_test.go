package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
)

var awkward = []string{"", "a b", "it's", `"$HOME" $(false) ` + "`false`", "x>1;y|z&", "*", "~", `\`, "a\nEND\nb", "a\r\nb", "#SBATCH -N9", "σ"}

func shell(t *testing.T, script string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("there is no sh")
	}
	said, err := exec.Command("sh", "-c", script).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s\n%s", err, said, script)
	}
	return string(said)
}

func TestQuotedWordsReachTheProgram(t *testing.T) {
	if got, want := shell(t, "printf '%s|' "+Quote(awkward...)), strings.Join(awkward, "|")+"|"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// mock puts in the PATH a program that logs its arguments, runs its input into the log, and ends with last.
func mock(t *testing.T, program, last string) (log string) {
	shell(t, "true")
	dir := t.TempDir()
	log = filepath.Join(dir, "log")
	script := "#!/bin/sh\n{ printf '%s|' \"$@\"; sh; echo; } >>" + Quote(log) + "\n" + last + "\n"
	if err := os.WriteFile(filepath.Join(dir, program), []byte(script), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	return log
}

func TestScriptDoesWhatSubmitDoes(t *testing.T) {
	s := Submission{
		Name: "it's", Dir: filepath.Join(t.TempDir(), "a $b%"), Tasks: []uint64{1, 2, 3, 5, 7, 8}, Earlier: []string{"9"},
		Options: []string{"--comment", "x; y"},
		Task:    "printf '%s|' " + Quote(awkward...), Last: "printf merged",
	}
	logs := s.Dir + "%"
	want := "--parsable|--job-name=it's|--chdir=" + s.Dir + "|--output=" + logs + "/shard-%a.log|--comment|x; y|--array=1-3,5,7-8|" +
		strings.Join(awkward, "|") + "|\n--parsable|--job-name=it's-merge|--chdir=" + s.Dir +
		"|--output=" + logs + "/merge.log|--comment|x; y|--dependency=afterany:9:17|merged\n"
	log := mock(t, "sbatch", "echo '17;cluster'")
	shell(t, s.Script())
	if array, _, err := s.Submit(t.Context(), func(string) {}); array != "17" || err != nil {
		t.Errorf("the array is %q: %v", array, err)
	}
	if got, _ := os.ReadFile(log); string(got) != want+want {
		t.Errorf("got\n%s\nwant twice\n%s", got, want)
	}
}

func TestSbatchsComplaintIsPassedOn(t *testing.T) {
	mock(t, "sbatch", "echo invalid partition >&2; exit 1")
	if _, _, err := (Submission{Tasks: []uint64{1}}).Submit(t.Context(), nil); err == nil || !strings.Contains(err.Error(), "invalid partition") {
		t.Errorf("got %v", err)
	}
}

func TestCheckOptions(t *testing.T) {
	for options, allowed := range map[string]bool{
		"--time=5 -p short -A lab --wait --account lab": true,
		"--array=1-3": false, "-a1": false, "--arr 2": false, "--wrap=ls": false, "--chdir=/tmp": false, "-D /tmp": false,
		"job.sh": false, "--time=5 job.sh": false,
	} {
		if err := CheckOptions(strings.Fields(options)); (err == nil) != allowed {
			t.Errorf("%s: %v", options, err)
		}
	}
}

func TestOnlyJobsInTheFolderAreQueued(t *testing.T) {
	root := t.TempDir()
	dir, linked, namesake := root+"/a/pi|1", root+"/link/pi|1", root+"/b/pi|1"
	shell(t, "mkdir -p "+Quote(dir, namesake)+" && ln -s "+Quote(root+"/a", root+"/link"))
	t.Setenv("SQUEUE_PARTITION", "other")
	log := mock(t, "squeue", `[ -n "$SQUEUE_PARTITION" ] || printf '%s\n' `+
		Quote("CLUSTER: far", "7|2|"+dir, "7|5|"+dir, "8|N/A|"+dir, "9|3|"+linked, "10|1|"+namesake, "11|N/A|"+root))
	got, err := Queued(t.Context(), dir, []string{"--time=5", "-M", "far"})
	want := Queue{Tasks: map[uint64]bool{2: true, 3: true, 5: true}, Arrays: []string{"7", "9"}, Lasts: []string{"8"}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v (%v), want %v", got, err, want)
	}
	if args, _ := os.ReadFile(log); !strings.Contains(string(args), "|--clusters=far|") {
		t.Errorf("squeue was not sent to the cluster: %s", args)
	}
}
