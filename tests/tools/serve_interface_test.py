"""Commands as jobs, the description of /api/v1/, and the routes from before it."""
import json
import re
from urllib.parse import urlencode

from support.program import EXAMPLES, ROOT
from support.server import DESCRIPTION, TUESDAY, ServerTest, period


class Commands(ServerTest):
    def command(self, command, status=200, **fields):
        job = self.api("POST", "jobs", {"command": command, **fields}, status)
        return self.ended(job) if status == 200 else job

    def result(self, command, **fields):
        return self.api("GET", f"jobs/{self.command(command, **fields)['id']}/result")

    def test_a_result_is_the_commands_json(self):
        self.serve_shop()
        self.assertEqual(self.result("run", arguments={"seed": 7})["variants"], self.json("run", "shop.yaml", "--seed", 7, "--db", "other.db")["variants"])
        two_mills = {"machines": {"mill": {"count": 2}}}
        self.assertEqual(self.result("run", overlay=two_mills)["variants"]["base"]["orders"]["B"]["completion_s"], 8 * 3600)
        self.assertEqual(self.shop()["revision"], 0)
        self.assertEqual([job["exit_code"] for job in (self.command("validate"), self.command("validate", overlay=two_mills))], [1, 0])
        self.assertEqual(len(self.api("GET", "jobs", kind="command")["jobs"]), 4)

    def test_every_command_that_the_description_lists_can_be_started(self):
        self.serve_shop()
        self.patch({"machines": {"mill": {"hourly_rate": 60}}})
        model = self.upload("block.step", (EXAMPLES / "cad" / "bearing-block.step").read_bytes())["path"]
        program = self.upload("p.nc", "G21 G90\nG1 X100 F100\nM30\n")["path"]
        order = {"part": "P", "quantity": 2}
        # The shop has no CAD part and no log of finished work, which three of them say.
        for command, arguments, code in (("inspect", {}, 0), ("features", {"file": model}, 0), ("part", {}, 2), ("plan", {}, 0),
                                         ("program", {"file": program}, 0), ("run", {}, 0), ("optimize", {}, 0), ("promise", order, 0), ("quote", order, 0),
                                         ("remedy", {}, 0), ("validate", {"output": "html"}, 1), ("calibrate", {}, 2), ("backtest", {"cut": "2100-01-05"}, 2), ("report", {}, 0),
                                         ("runs", {}, 0), ("compare", {"a": 1, "b": 2}, 0), ("rerun", {"id": 2}, 0)):
            job = self.command(command, arguments=arguments)
            self.assertEqual(job["exit_code"], code, job)
            self.assertTrue(self.api("GET", f"jobs/{job['id']}/result") if code < 2 else job["findings"], command)
        listed = DESCRIPTION["paths"]["/jobs"]["post"]["requestBody"]["content"]["application/json"]["schema"]["properties"]["command"]["enum"]
        self.assertEqual({job["subject"] for job in self.api("GET", "jobs")["jobs"]}, set(listed))

    def test_a_wrong_argument_is_named(self):
        self.serve_shop()
        for arguments, field, words in (({"sed": 1}, "sed", "did you mean 'seed'"), ({"seed": "x"}, "seed", "'x'"), ({"db": "other.db"}, "db", "no such argument")):
            (finding,) = self.command("run", 400, arguments=arguments)["findings"]
            self.assertEqual(finding["field"], field)
            self.assertIn(words, finding["message"])


class Description(ServerTest):
    def test_it_is_served_and_each_of_its_operations_answers(self):
        self.serve_shop()
        self.assertEqual(self.api("GET", "openapi.json"), DESCRIPTION)
        self.assertEqual(self.api("GET", "schema"), json.loads((ROOT / "scenarios" / "document" / "scenario.schema.json").read_text()))
        for path, methods in DESCRIPTION["paths"].items():
            address = "/api/v1" + path.replace("{id}", "99")
            for method in ("get", "post", "patch", "delete"):
                answer = self.ask(method.upper(), address)
                self.assertEqual(answer.status == 405, method not in methods, (method, path))
                self.assertLess(answer.status, 500, (method, path))
                self.assertEqual(self.ask(method.upper(), address, Cookie=None).status, 403)
        self.assertEqual(self.ask("GET", "/api/v1/nothing").status, 404)
        self.assertEqual(self.ask("GET", "/api/v1/status", Cookie=None, Authorization=f"Bearer {self.key}").status, 200)
        self.assertEqual(self.ask("GET", "/api/v1/status", Cookie=None, Authorization="Bearer wrong").status, 403)


class OlderRoutes(ServerTest):
    def do(self, action, status=200, **fields):
        lists = {name: [str(one) for one in (value if isinstance(value, list) else [value])] for name, value in fields.items()}
        answer = self.ask("POST", f"/do/{action}", json.dumps(lists))
        self.assertEqual(answer.status, status, answer.body)
        self.settle()
        return answer.json()

    def send(self, text):
        return self.do("exports", file=self.ask("POST", f"/upload?{urlencode({'name': 'orders.csv'})}", text).json()["file"])

    def test_a_script_of_release_02_still_does_its_round(self):
        self.serve_shop()
        self.do("forecast")
        self.send(TUESDAY)
        self.do("start", start="2100-01-05T06:00")
        self.assertEqual(self.forecast(), {"B": 8, "C": 26})
        self.assertFalse(self.send(TUESDAY.replace("C,P,2", "C,P,many"))["is_used"])
        self.do("undo")
        self.do("undo")
        self.do("column", kind="orders", table=self.shop()["tables"][0]["file"], column="Status", meaning="nothing")
        self.do("forget")
        self.assertEqual(self.forecast(), {"A": 8, "B": 32})
        self.do("change", change="overtime", variant="v", machine="mill", people=0, **period("14:00", "22:00"))
        self.do("change", change="machine", which="mill", count=2)
        self.do("what-if")
        self.do("remove", variant="2 mill")
        self.do("keep-variant", variant="v")
        self.do("keep", job=self.do("promise", part="P", quantity=1)["id"])
        self.assertEqual((self.forecast(), self.shop()["variants"]), ({"A": 8, "B": 16, "NEW": 25}, []))
        self.do("take-back", file=self.shop()["changes"][0]["id"])
        job = self.do("release", days=2, format="xlsx", accept=["B", "NEW"])
        self.assertTrue(self.view(job, "verdict")["ok"])
        self.assertRegex(self.ask("GET", f"/pack?job={job['id']}").headers["Content-Disposition"], r'^attachment; filename="release-\d+.xlsx"')
        self.assertIn("is not a whole number", self.do("promise", 400, part="P", quantity="x")["error"])

    def test_every_address_of_the_page_answers(self):
        self.serve_shop()
        self.latest()
        page = self.ask("GET", "/").body.decode()
        for path in ["today", "orders?order=A", "what-if", "promise", "release", "history", "shop", "status", "report?run=1", "forms.js",
                     *re.findall(r'(?:src|href)="(\w[\w.]*)"', page)]:
            self.assertEqual(self.ask("GET", f"/{path}").status, 200, path)
