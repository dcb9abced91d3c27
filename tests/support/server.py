"""Starts `shoptwin serve` on a free port of the loopback, and talks to it as its page would."""
import html
import http.client
import json
import re
from urllib.parse import urlencode

from support.program import ProgramTest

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
ORDERS = "Order,Part,Qty,Due Date,Status\nA,P,8,2100-01-04,Open\nB,P,8,2100-01-04,Open\nZ,P,8,2100-01-04,Closed\n"
ROUTINGS = "Part,Op No,Work Center,Run Time (min)\nP,10,mill,60\n"
HOUR = 3600


class Answer:
    def __init__(self, response):
        self.status, self.headers, self.body = response.status, response.headers, response.read()

    def json(self):
        return json.loads(self.body)

    @property
    def words(self):
        """What a reader of the page sees."""
        without_scripts = re.sub(r"<script.*?</script>", "", self.body.decode(), flags=re.DOTALL)
        return html.unescape(re.sub(r"<[^>]*>", "", without_scripts))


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

    def ask(self, method, path, body=None, **headers):
        """With the cookie, unless that is given as None."""
        headers = {"Cookie": f"shoptwin-{self.port}={self.key}", **{name.replace("_", "-"): value for name, value in headers.items()}}
        connection = http.client.HTTPConnection(self.host, self.port, timeout=120)
        self.addCleanup(connection.close)
        connection.request(method, path, body, {name: value for name, value in headers.items() if value is not None})
        answer = Answer(connection.getresponse())
        connection.close()
        return answer

    def page(self, name, status=200, **query):
        answer = self.ask("GET", f"/{name}?{urlencode(query)}")
        self.assertEqual(answer.status, status, answer.body)
        return answer

    def do(self, action, status=200, **fields):
        """Gives the reason of a refusal."""
        lists = {name: [str(one) for one in (value if isinstance(value, list) else [value])] for name, value in fields.items()}
        answer = self.ask("POST", f"/do/{action}", json.dumps(lists))
        self.assertEqual(answer.status, status, answer.body)
        return answer.json().get("error")

    def upload(self, name, content):
        return self.ask("POST", f"/upload?{urlencode({'name': name})}", content.encode() if isinstance(content, str) else content)

    def drop(self, files, status=200, **fields):
        return self.do("exports", status, file=[self.upload(name, content).json()["file"] for name, content in files.items()], **fields)

    def jobs(self):
        return self.page("status").json()["jobs"]

    def settle(self):
        self.wait_for(lambda: not self.jobs())

    def finish(self, action, **fields):
        self.do(action, **fields)
        self.settle()

    def completions(self, variant="base"):
        """In hours from the start, of the latest stored run of that name."""
        self.settle()
        (run,), = self.rows(f"SELECT max(run_id) FROM run_summary WHERE variant = '{variant}'")
        return {order: seconds / HOUR for order, seconds in self.rows(f"SELECT order_id, completion_s FROM order_summary WHERE run_id = {run}")}

    def job_on(self, screen):
        return int(re.search(rb'name="job" value="(\d+)"|pack\?job=(\d+)', self.page(screen).body).expand(rb"\1\2"))
