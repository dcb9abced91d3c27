"""What `serve` refuses, and what it survives. Every request goes to the test's own server on the loopback."""
import contextlib
import json
import os
import signal
import socket
from pathlib import Path
from urllib.parse import urlencode

from support.program import ENDLESS
from support.server import ORDERS, SHOP, ServerTest

MIB = 1 << 20


class Guard(ServerTest):
    def setUp(self):
        super().setUp()
        self.write_shop()

    def files(self):
        return sorted(str(path.relative_to(self.folder)) for path in self.folder.rglob("*") if path.is_file())

    def test_nothing_is_served_without_the_key_or_its_cookie(self):
        self.serve()
        wrong = self.key[:-1] + ("0" if self.key[-1] != "0" else "1")
        for path in ("/", "/orders", "/status", "/api/v1/scenario", "/page.css", "/report?run=1", "/nowhere", "/?key=", f"/?key={wrong}", f"/?key={self.key[:-1]}"):
            for cookie in (None, f"shoptwin-{self.port}={wrong}", f"shoptwin-1={self.key}"):
                answer = self.ask("GET", path, Cookie=cookie)
                self.assertEqual((answer.status, answer.headers["Set-Cookie"]), (403, None), path)
                self.assertNotIn(self.key, answer.body.decode())
        for path in ("/do/forecast", "/upload?name=a.csv", "/api/v1/jobs", "/api/v1/files?name=a.csv"):
            self.assertEqual(self.ask("POST", path, "{}", Cookie=None).status, 403)
        self.assertEqual(self.files(), ["orders.csv", "routings.csv", "shop.yaml"])

        first = self.ask("GET", f"/?key={self.key}", Cookie=None)
        self.assertEqual(first.status, 200)
        self.assertRegex(first.headers["Set-Cookie"], "HttpOnly; SameSite=Strict$")
        self.assertEqual(self.ask("GET", "/orders", Cookie=first.headers["Set-Cookie"].split(";")[0]).status, 200)

    def test_another_host_or_origin_is_refused_even_with_the_key(self):
        self.serve()
        for host in ("other.example", f"other.example:{self.port}", f"127.0.0.1.other.example:{self.port}", "127.0.0.1", "127.0.0.1:1", ""):
            answer = self.ask("GET", f"/?key={self.key}", Host=host)
            self.assertEqual((answer.status, answer.headers["Set-Cookie"]), (403, None), host)
        for origin in ("http://other.example", "null", "http://127.0.0.1:1", f"http://localhost:{self.port}", ""):
            self.assertEqual(self.ask("GET", "/status", Origin=origin).status, 403, origin)
            for path in ("/do/forecast", "/api/v1/jobs"):
                self.assertEqual(self.ask("POST", path, '{"task": "forecast"}', Origin=origin).status, 403, origin)
        self.assertEqual(self.jobs(), [])
        self.assertEqual(self.ask("GET", "/", Host=f"localhost:{self.port}", Origin=f"http://localhost:{self.port}").status, 200)

    def test_a_proxy_has_its_name_and_a_key_file_outlasts_a_restart(self):
        self.serve("shop.yaml", "--host", "Planning.example", "--key-file", "key")
        answer = self.ask("GET", f"/?key={self.key}", Host="planning.example", Origin="https://planning.example", X_Forwarded_Proto="https")
        self.assertEqual(answer.status, 200)
        self.assertRegex(answer.headers["Set-Cookie"], "; Secure$")
        self.assertEqual((self.folder / "key").stat().st_mode & 0o777, 0o600)
        kept = self.key
        self.serve("shop.yaml", "--key-file", "key")
        self.assertEqual(self.key, kept)
        self.serve()
        self.assertNotEqual(self.key, kept)
        self.assertIn("this is no key", self.refused("serve", "shop.yaml", "--key-file", self.write("short", "abc")))

    def test_it_listens_only_where_it_is_told(self):
        self.serve()
        with self.assertRaises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.2", self.port))
        self.assertIn("name another with --port", self.refused("serve", "shop.yaml", "--port", self.port))
        self.server.terminate()
        self.assertEqual((self.server.wait(), self.server.stderr.read()), (0, ""))
        self.serve("shop.yaml", "--listen", "0.0.0.0")
        self.assertIn("without TLS", self.server.stderr.readline())
        socket.create_connection(("127.0.0.2", self.port)).close()
        self.assertEqual(self.ask("GET", "/", Host="other.example").status, 403)
        for flags in (["--listen", "somewhere"], ["--port", "70000"], ["--host", "https://a.example/"], ["--jobs", "0"], ["--with", "none.yaml"]):
            self.assertIn(flags[1] if flags[0] == "--with" else flags[0], self.refused("serve", "shop.yaml", *flags))
        self.assertIn("no such file", self.refused("serve", "shpo.yaml"))

    def test_every_answer_has_a_content_security_policy(self):
        self.serve()
        self.finish("forecast")
        for answer in (*(self.ask("GET", path) for path in ("/today", "/page.js", "/nowhere", "/api/v1/shop")), self.ask("GET", "/", Cookie=None)):
            policy = answer.headers["Content-Security-Policy"]
            self.assertRegex(policy, "^default-src 'none'; script-src 'self'.*frame-ancestors 'none'")
            self.assertNotIn("unsafe", policy)
            self.assertEqual(answer.headers["X-Content-Type-Options"], "nosniff")
        for path in ("/report?run=1", "/api/v1/report?run=1"):
            self.assertRegex(self.ask("GET", path).headers["Content-Security-Policy"], "sandbox allow-scripts allow-modals$")

    def serve_beside_secrets(self):
        """The scenario moves into a folder, and two files stay outside it."""
        (self.folder / "shop").mkdir()
        for name in ("shop.yaml", "orders.csv", "routings.csv"):
            (self.folder / name).rename(self.folder / "shop" / name)
        self.write("secret.yaml", "orders: {SECRET: {part: P}}")
        self.serve("shop/shop.yaml", "--db", "shop/shoptwin.db")
        return self.folder / self.write("secret.csv", "Order,Part,Qty\nSECRET,P,1\n")

    def test_nothing_sent_reaches_outside_the_folder(self):
        secret = self.serve_beside_secrets()
        for name in ("../secret.csv", "../../../x.csv", str(secret), "..\\x.csv", "C:x.csv", ".hidden.csv", "a\0.csv", "a\n.csv", "", "x" * 300 + ".csv",
                     "shop.yaml", "shoptwin.db"):
            self.upload(name, ORDERS, 400)
            self.assertEqual(self.ask("POST", f"/upload?{urlencode({'name': name})}", ORDERS).status, 400, name)
        for name in ("../../../secret.csv", str(secret), "../../orders.csv"):
            self.assertIn("has not just been sent", self.refusal("POST", "proposals", {"file": name}))
        # A scenario under a table's name is only a table without headers.
        self.assertIn("has no headers", self.drop({"x.csv": "include: ../secret.yaml\n"}, 400)["error"])
        table = {"kind": "orders", "table": "orders.csv"}
        self.refusal("POST", "tables/answers", {**table, "answer": "file: ../secret.csv"}, 409)
        self.refusal("POST", "tables/answers", {**table, "column": "Qty", "meaning": "file"})
        self.refusal("POST", "tables/answers", {"kind": "orders", "table": "../secret.csv", "column": "Qty", "meaning": "quantity"}, 409)
        self.refusal("POST", "start", {"start": "2100-01-04\ninclude: ../secret.yaml"})
        self.begin("release", 400, days=1, format="/../../../../x.html")
        for name in ("<<", "include", "x: {}\ninclude: ../secret.yaml\ny", '"}, include: ../secret.yaml, "', "--with=../secret.yaml"):
            variant = self.change("order", variant=name, name=name, part="P", quantity=1, due="2100-02-01", include="../secret.yaml")
            self.finish("what-if")
            self.api("POST", f"variants/{variant['id']}/adopt")
            self.finish("promise", part="P", quantity=1, name=f"{name} ../secret.yaml")
        for path in ("/../secret.csv", "/%2e%2e/secret.csv", "//" + str(secret), "/shop.yaml", "/shoptwin.db", "/refusal.html", "/pack?job=../..",
                     "/api/v1/jobs/../file", "/report?run=1&format=/../../x.html"):
            self.assertIn(self.ask("GET", path).status, (400, 404), path)
        orders = {order for order, in self.rows("SELECT order_id FROM order_summary", "shop/shoptwin.db")}
        self.assertLessEqual({"<<", "include", "--with=../secret.yaml", "--with=../secret.yaml ../secret.yaml"}, orders)
        self.assertNotIn("SECRET", orders)
        self.assertEqual([name for name in self.files() if not name.startswith("shop/")], ["secret.csv", "secret.yaml"])
        self.assertEqual((self.folder / "shop" / "shop.yaml").read_text(), SHOP)

    def test_no_overlay_or_argument_names_a_file_outside_the_folder(self):
        secret = self.serve_beside_secrets()
        (self.folder / "shop" / "link.csv").symlink_to(secret)
        for name in ("../secret.csv", str(secret), "link.csv", "shop.page/../../secret.csv"):
            for overlay in ({"tables": {"orders": name}}, {"tables": {"orders": {"file": name}}}, {"tables": {"orders": [{"file": name}]}},
                            {"amend_tables": {"orders": {"orders.csv": {"file": name}}}}, {"parts": {"Q": {"cad": name}}},
                            {"parts": {"Q": {"routing": [{"machines": "mill", "program": name}]}}}, {"what_if": {"v": {"tables": {"orders": name}}}},
                            {"options": {"o": {"parts": {"Q": {"cad": name}}}}}, {"sweep": {"tables.orders.file": [name]}}, {"sweep": {"tables": [{"orders": name}]}}):
                self.assertIn("outside the scenario's folder", self.patch(overlay, 400)["error"], overlay)
                self.assertIn("outside the scenario's folder", self.refusal("POST", "jobs", {"command": "run", "overlay": overlay}))
            self.assertIn("outside the scenario's folder", self.refusal("POST", "jobs", {"command": "program", "arguments": {"file": name}}))
        self.assertIn("outside the scenario's folder", self.patch({"parts": {"Q": {"stock": "../casting.STEP"}}}, 400)["error"])
        for overlay in ({"include": "../secret.yaml"}, {"what_if": {"v": {"include": "../secret.yaml"}}}, {"<<": {"include": "../secret.yaml"}}):
            self.assertIn("cannot include files", self.patch(overlay, 400)["error"])
        self.refusal("POST", "jobs", {"command": "report", "arguments": {"output": "../x.html"}})
        self.assertEqual(self.shop()["revision"], 0)
        self.patch({"tables": {"tools": self.upload("tools.csv", "Tool No,Life (h)\nT1,2\n")["path"]}})
        self.assertEqual(list(self.api("GET", "scenario")["scenario"]["tools"]), ["T1"])

    def test_requests_have_limits(self):
        self.serve()
        # These are refused by their heads, before any body is sent.
        for upload, form in (("/upload?name=orders.csv", "/do/forecast"), ("/api/v1/files?name=orders.csv", "/api/v1/jobs")):
            too_large = self.ask("POST", upload, Content_Length=str(64 * MIB + 1))
            self.assertEqual(too_large.status, 413)
            self.assertIn("64 MiB", too_large.json()["error"])
            self.assertEqual(self.ask("POST", form, Content_Length=str(MIB + 1)).status, 413)
            self.assertEqual(self.ask("POST", upload, Transfer_Encoding="chunked").status, 411)
        self.assertEqual(self.ask("POST", "/api/v1/files?name=part.step", Content_Length=str(100 * MIB + 1)).status, 413)
        self.assertEqual(self.ask("DELETE", "/").status, 405)
        self.assertEqual(self.ask("GET", "/do/forecast").status, 404)
        for body in ("", "[]", "{", '{"part": 5}', '{"part": {"a": "b"}}', "[" * 500_000, b"\xff", json.dumps(dict.fromkeys(range(20_001)))):
            for method, path in (("POST", "/do/promise"), ("POST", "/api/v1/jobs"), ("PATCH", "/api/v1/scenario")):
                self.assertEqual(self.ask(method, path, body).status, 400)
        self.assertRegex(self.drop({"long.csv": "Order,Part\n" + "A,P\n" * 500_001}, 400)["error"], "500,?000")
        for number in range(15):
            self.upload(f"{number}.csv", ORDERS)
        self.assertEqual(len(list((self.folder / "shop.page" / "exports").iterdir())), 10)
        self.assertEqual(self.jobs(), [])

    def test_a_refusal_shows_markup_as_text(self):
        self.serve()
        self.assertIn(b"&lt;img", self.ask("GET", "/report?run=%3Cimg%20src=x%3E").body)


class Children(ServerTest):
    def child(self):
        """The process of the job that runs, once it has read its scenario."""
        self.wait_for(lambda: self.jobs()[0]["work"] in ("Working", "Simulating"))
        # A process's parent stands behind its name and its state.
        for status in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                if int(status.read_text().rpartition(")")[2].split()[1]) == self.server.pid:
                    return int(status.parent.name)
        self.fail("the job has no process")

    def test_a_crash_or_a_stop_leaves_the_server_and_the_database_whole(self):
        self.write_shop()
        self.serve()
        self.finish("forecast")
        self.write("shop.yaml", ENDLESS)
        self.begin("forecast")
        os.kill(self.child(), signal.SIGSEGV)
        self.settle()
        self.assertIn("It ended unexpectedly (Segmentation fault)", self.shop()["forecasts"]["failed"]["trouble"])
        job = self.begin("forecast")
        self.child()
        self.api("POST", f"jobs/{job['id']}/stop")
        self.assertIn("It was stopped", self.ended(job)["trouble"])
        self.assertTrue(self.shop()["forecasts"]["latest"]["is_stale"])
        self.assertEqual(self.rows("PRAGMA integrity_check"), [("ok",)])
        self.assertEqual(self.rows("SELECT run_id FROM run_summary"), [(1,)])

    def test_the_queue_has_a_limit_and_ends_with_the_server(self):
        self.serve(self.write("shop.yaml", ENDLESS), "--jobs", 1)
        for _ in range(10):
            self.begin("release", days=1, format="html")
        self.assertIn("which is the limit", self.begin("promise", 429, part="p", quantity=1)["error"])
        self.api("POST", f"jobs/{self.jobs()[-1]['id']}/stop")
        self.assertEqual([job["work"] for job in self.jobs()[1:]], ["Waiting for its turn"] * 8)
        child = self.child()
        self.assertRegex(Path(f"/proc/{child}/cmdline").read_text(), "^shoptwin\0validate\0shop.yaml\0")
        self.assertRegex(self.jobs()[0]["command"], "^shoptwin validate shop.yaml .* --jobs 1$")
        self.server.send_signal(signal.SIGINT)
        self.assertEqual(self.server.wait(), 0)
        self.assertFalse(Path(f"/proc/{child}").exists())
