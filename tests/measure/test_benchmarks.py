"""fit on the results of hyperfine and Google Benchmark.

The files are laid out as hyperfine 1.15 and Google Benchmark 1.7 write them, with made-up times:
Fill takes 5N microseconds and Twice 7N, so ASSIGN is 2 and FOROH is 3.
"""
import json

from harness import Case

LOOPS = """procedure Fill(N: integer); var i, x: integer;
begin for i := 1 to N do x := i end;
procedure Twice(N: integer); var i, x: integer;
begin for i := 1 to N do begin x := i; x := i end end;
"""
REPEATED = "BM_Twice/N:100/repeats:2/real_time"
RUNS = [("BM_Fill/10", 9, 50, "us"), ("BM_Fill/1000", 9, 5, "ms"), ("BM_Fill_BigO", None, 5, "N"), ("BM_Fill_RMS", None, 0.06, ""),
        (REPEATED, 9, 690, "us"), (REPEATED, 9, 710, "us"), (REPEATED + "_mean", 2, 700, "us"), (REPEATED + "_median", 2, 700, "us"),
        (REPEATED + "_stddev", 2, 14, "us"), (REPEATED + "_cv", 2, 0.02, "us"), (REPEATED + "_max", 2, 710, "us")]
GOOGLE_JSON = json.dumps({"context": {"num_cpus": 2}, "benchmarks": [
    {"name": name, "threads": 1, "iterations": count, "real_time": time, "cpu_time": time / 2, "time_unit": unit,
     "items_per_second": float("nan")} if count else {"name": name, "run_type": "aggregate", "real_coefficient": time}
    for name, count, time, unit in RUNS] + [
    {"name": "BM_Broken/1", "error_occurred": True, "iterations": 1, "real_time": 0, "time_unit": "ns"}]}, indent=2)
GOOGLE_CSV = ("Running ./loops\nRun on (2 X 2600 MHz CPU s)\nLoad Average: 0.75, 0.63, 0.32\n"
              "name,iterations,real_time,cpu_time,time_unit,bytes_per_second,items_per_second,label,error_occurred,error_message\n"
              + "".join(f'"{name}",{count or ""},{time},{time / 2},{unit},,2.7e+09,,,\n' for name, count, time, unit in RUNS)
              + '"BM_Broken/1",,,,,,,,true,"no"\n')
GOOGLE_PRINTED = (f"Running ./loops\n{'-' * 70}\nBenchmark{'Time':>50}{'CPU':>13}   Iterations UserCounters...\n{'-' * 70}\n"
                  + "".join(f"{name:46}{time:10} {unit:2}{time / 2:10} {unit:2}{count or '':13} items_per_second=2.6G/s\n"
                            for name, count, time, unit in RUNS) + "BM_Broken/1      ERROR OCCURRED: 'no'\n")
COMMANDS = [(f"./{name} {n}", each * n / 1e6, n) for n in (10, 1000) for name, each in (("fill", 5), ("twice", 7))]


class Benchmarks(Case):
    def setUp(self):
        super().setUp()
        self.write("loops.pas", LOOPS)

    def fit(self, text, *options):
        result = self.json("fit", self.write("results", text), *options)
        return result["costs"], result["unit"], len(result["rows"])

    def refused(self, text, message, *options):
        self.assertIn(message, self.tool("fit", self.write("results", text), *options, status=1).stderr)

    def test_google_benchmark(self):
        for text in (GOOGLE_JSON, GOOGLE_CSV, GOOGLE_PRINTED):
            with self.subTest(text):
                self.assertEqual(self.fit(text, "loops.pas"), ({"ASSIGN": 2, "FOROH": 3}, "us", 3))
                self.assertEqual(self.fit(text, "loops.pas", "--column", "cpu_time")[0], {"ASSIGN": 1, "FOROH": 1.5})
                self.assertIn("BM_Broken/1 failed", self.tool("fit", "results", "loops.pas").stderr)

    def test_hyperfine(self):
        as_json = json.dumps({"results": [{"command": command, "mean": time, "stddev": None, "median": 2 * time, "min": 1e-6,
                                           "times": [time], "parameters": {"N": str(n)}} for command, time, n in COMMANDS]})
        as_csv = "command,mean,stddev,median,user,system,min,max,parameter_N\n" + "".join(
            f"{command},{time},0,{2 * time},1,0,1,1,{n}\n" for command, time, n in COMMANDS)
        markdown = "| Command | Mean [s] | Min [s] | Max [s] | Relative |\n|:---|---:|---:|---:|---:|\n" + "".join(
            f"| `{command}` | {time:f} ± 0.1 | 1 | 1 | 1.79 ± 0.04 |\n" for command, time, _ in COMMANDS)
        for text in (as_json, as_csv, as_csv + "Total,1,0,1,1,0,1,1,2020\n", markdown):
            with self.subTest(text):
                self.assertEqual(self.fit(text, "loops.pas:Twice", "loops.pas:Fill"), ({"ASSIGN": 2e-6, "FOROH": 3e-6}, "s", 4))
                self.refused(text, "needs a source", "loops.pas:Fill")
        self.assertEqual(self.fit(as_json, "fill=loops.pas:Fill", "--set", "FOROH=0", "--column", "median"),
                         ({"ASSIGN": 1e-5, "FOROH": 0}, "s", 2))

    def test_arguments_without_names(self):
        self.write("f.tf", "T := A*B^2*ASSIGN;")
        text = json.dumps({"benchmarks": [{"name": "BM_f<int>/2/3/min_time:0.010", "real_time": 36, "time_unit": "ns"}]})
        self.refused(text, "--arguments", "f.tf")
        self.assertEqual(self.fit(text, "f.tf", "--arguments", "A,B")[0], {"ASSIGN": 2})
        self.assertEqual(self.fit(text, "f.tf", "--arguments", "B,A")[0], {"ASSIGN": 3})

    def test_two_benchmarks_are_not_taken_for_one_source(self):
        text = json.dumps({"benchmarks": [{"name": f"BM_Fill/{kind}/8", "real_time": 40, "time_unit": "ns"} for kind in ("warm", "cold")]})
        self.refused(text, "'BM_Fill/cold' needs a source", "loops.pas")
        self.assertEqual(self.fit(text, "BM_Fill=loops.pas:Fill")[2], 2)

    def test_bad_json(self):
        for text, message in [(GOOGLE_JSON[:200], "not JSON"), ('{"runs": []}', "hyperfine"), ('{"results": []}', "no timings"),
                              ('{"results": [7, {"command": "a"}]}', "no column 'mean'")]:
            self.refused(text, message, "loops.pas")
