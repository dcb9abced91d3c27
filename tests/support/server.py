"""Starts `shoptwin serve` on a free port of the loopback, and talks to it as its page would."""
import http.client
import json
import re
from urllib.parse import urlencode

import jsonschema
from support.program import ROOT, ProgramTest

# One machine on a day shift, from Monday. The orders take 8 h each, so A ends on Monday and B on Tuesday, a day late.
SHOP = """\
# A comment that must stay.
start: 2100-01-04 06:00
calendars: {days: {shifts: {days: mon-fri, from: "06:00", to: "14:00"}}}
machines: {mill: {calendar: days}}
tables:
  orders: {file: orders.csv, except: {Status: Closed}}
  routings: routings.csv
"""
HEADER = "Order,Part,Qty,Due Date,Status\n"
ORDERS = HEADER + "A,P,8,2100-01-04,Open\nB,P,8,2100-01-04,Open\nZ,P,8,2100-01-04,Closed\n"
TUESDAY = HEADER + "A,P,8,2100-01-04,Closed\nB,P,8,2100-01-04,Open\nC,P,2,2100-01-08,Open\n"
ROUTINGS = "Part,Op No,Work Center,Run Time (min)\nP,10,mill,60\n"
HOUR = 3600
DESCRIPTION = json.loads((ROOT / "tools" / "server" / "openapi.json").read_text())


def period(start, end):
    """On the first Monday, for a form."""
    return {"from": f"2100-01-04T{start}", "to": f"2100-01-04T{end}"}


def hold_to(content, value):
    schema = {**content["application/json"]["schema"], "components": DESCRIPTION["components"]}
    jsonschema.Draft202012Validator(schema).validate(value)


class Answer:
    def __init__(self, response):
        self.status, self.headers, self.body = response.status, response.headers, response.read()

    def json(self):
        return json.loads(self.body)


class ServerTest(ProgramTest):
    def write_shop(self, shop=SHOP, orders=ORDERS, routings=ROUTINGS):
        for name, text in (("shop.yaml", shop), ("orders.csv", orders), ("routings.csv", routings)):
            self.write(name, text)

    def serve(self, file="shop.yaml", *flags):
        self.server = self.start("serve", file, "--port", 0, *flags)
        self.addCleanup(self.server.wait)
        self.addCleanup(self.server.terminate)
        self.address = self.server.stdout.readline().strip()
        found = re.fullmatch(r"http://(127\.0\.0\.\d+):(\d+)/\?key=([0-9a-f]{32})", self.address)
        self.assertTrue(found, self.address or self.server.stderr.read())
        self.host, self.port, self.key = found[1], int(found[2]), found[3]

    def serve_shop(self, *texts, **named_texts):
        self.write_shop(*texts, **named_texts)
        self.serve()

    def restart(self, *arguments):
        self.server.terminate()
        self.server.wait()
        self.serve(*arguments)

    def ask(self, method, path, body=None, **headers):
        """With the cookie, unless that is given as None."""
        headers = {"Cookie": f"shoptwin-{self.port}={self.key}", **{name.replace("_", "-"): value for name, value in headers.items()}}
        connection = http.client.HTTPConnection(self.host, self.port, timeout=120)
        self.addCleanup(connection.close)
        connection.request(method, path, body, {name: value for name, value in headers.items() if value is not None})
        answer = Answer(connection.getresponse())
        connection.close()
        return answer

    def api(self, method, path, body=None, status=200, **query):
        """Every request that is done, and every answer, is held to openapi.json. An answer that is no JSON comes as bytes."""
        sent = body if body is None or isinstance(body, bytes) else json.dumps(body)
        answer = self.ask(method, f"/api/v1/{path}?{urlencode(query)}", sent)
        self.assertEqual(answer.status, status, answer.body[:2000])
        operation = DESCRIPTION["paths"]["/" + re.sub(r"\d+", "{id}", path)][method.lower()]
        if status == 200 and isinstance(body, dict):
            hold_to(operation["requestBody"]["content"], body)
        self.assertLessEqual(set(query), {parameter["name"] for parameter in operation.get("parameters", [])})
        content = (operation["responses"]["200"] if status == 200 else DESCRIPTION["components"]["responses"]["Refused"])["content"]
        kind = answer.headers["Content-Type"].split(";")[0]
        self.assertIn(kind, content)
        if kind != "application/json":
            return answer.body
        hold_to(content, answer.json())
        return answer.json()

    def refusal(self, method, path, body=None, status=400):
        return self.api(method, path, body, status)["error"]

    def shop(self):
        return self.api("GET", "shop")

    def notices(self):
        return {notice["kind"]: notice for notice in self.shop()["notices"]}

    def patch(self, overlay, status=200):
        return self.api("PATCH", "scenario", {"revision": self.shop()["revision"], "overlay": overlay}, status)

    def undo(self):
        return self.api("POST", "revisions/undo", {"revision": self.shop()["revision"]})

    def upload(self, name, content, status=200):
        return self.api("POST", "files", content.encode() if isinstance(content, str) else content, status, name=name)

    def drop(self, files, status=200, **fields):
        return self.api("POST", "proposals", {"file": [self.upload(*file)["file"] for file in files.items()], **fields}, status)

    def use(self, files, **fields):
        """Drops files against which nothing may speak."""
        outcome = self.drop(files, **fields)
        self.assertTrue(outcome["is_used"], outcome)
        self.settle()

    def change(self, change, status=200, **fields):
        return self.api("POST", "variants", {"change": change, **fields}, status)

    def adopt(self, change, **fields):
        self.api("POST", f"variants/{self.change(change, **fields)['id']}/adopt")

    def jobs(self):
        return self.api("GET", "status")["jobs"]

    def settle(self):
        self.wait_for(lambda: not self.ask("GET", "/status").json()["is_busy"])

    def begin(self, task, status=200, **fields):
        return self.api("POST", "jobs", {"task": task, **fields}, status)

    def ended(self, job):
        self.wait_for(lambda: job["id"] not in [one["id"] for one in self.ask("GET", "/status").json()["jobs"]])
        return self.api("GET", f"jobs/{job['id']}")

    def finish(self, task, **fields):
        return self.ended(self.begin(task, **fields))

    def view(self, job, part, **query):
        return self.api("GET", f"jobs/{job['id']}/view", part=part, **query)

    def take(self, job):
        """Books a promise, adopts a remedy or uses plans."""
        return self.api("POST", f"jobs/{job['id']}/adopt")

    def completions(self, run):
        """In hours from the start."""
        return {order: seconds / HOUR for order, seconds in self.rows(f"SELECT order_id, completion_s FROM order_summary WHERE run_id = {run}")}

    def completions_in(self, variant):
        (run,), = self.rows(f"SELECT max(run_id) FROM run_summary WHERE variant = '{variant}'")
        return self.completions(run)

    def latest(self):
        """The forecast that Today shows. As there, it is made first if the shop has changed."""
        self.settle()
        latest = self.shop()["forecasts"]["latest"]
        if not latest or latest["is_stale"]:
            self.finish("forecast")
            latest = self.shop()["forecasts"]["latest"]
        self.assertFalse(latest["is_stale"])
        return latest

    def forecast(self):
        return self.completions(self.latest()["run"])
