"""A misspelt keyword of an annotation is pointed at, with a suggestion."""
from harness import Case


class MisspeltKeywords(Case):
    def error(self, annotation):
        self.write("p.pas", f"procedure P; begin while a do\n{{@ {annotation} }} x := 1 end;")
        return self.tool("derive", "p.pas", status=1).stderr

    def test_it_is_pointed_at(self):
        for annotation, column, keyword in (("n per entyr", 10, "entry"), ("probabilty 1/2", 4, "probability"),
                                            ("n in totl", 9, "total"), ("x unifrom in 1..n", 6, "uniform")):
            self.assertRegex(self.error(annotation), rf"p.pas:2:{column}: error: .*did you mean '{keyword}'")

    def test_other_faults_blame_no_name(self):
        for annotation in ("totals + * 2", "count n"):
            self.assertNotIn("did you mean", self.error(annotation))
