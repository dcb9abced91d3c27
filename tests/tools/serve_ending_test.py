"""However the server ends, it ends at once and takes its processes with it. So does the reading of a file."""
import concurrent.futures
import contextlib
import json
import shutil
import signal
import sqlite3

from support.processes import alive, children, cpu_seconds
from support.program import EXAMPLES
from support.server import HEADER, TUESDAY, ServerTest

# Well under the minute for which a command waits for a locked database.
SOON_S = 20


class Ending(ServerTest):
    def test_a_killed_server_leaves_no_search_running(self):
        shutil.copytree(EXAMPLES, self.folder / "shop")
        self.serve("shop/job-shop.yaml", "--db", "shoptwin.db", "--jobs", 2)
        self.begin("optimize", objective="tardiness", minutes=60)
        # Once it is searching it has nothing to tell its server for minutes, so no broken pipe can end it.
        (search,) = self.wait_for(lambda: children(self.server.pid))
        self.wait_for(lambda: any(cpu_seconds(worker) > 1 for worker in children(search)))
        workers = children(search)
        self.server.kill()
        self.wait_for(lambda: not any(map(alive, [search, *workers])), SOON_S)
        self.assertFalse((self.folder / "shoptwin.db").exists())

    def test_the_reading_of_a_large_export_can_be_stopped(self):
        self.serve_shop()
        self.shop()
        name = self.upload("orders.csv", HEADER + "".join(f"W{n},P,1,2100-01-08,Open\n" for n in range(400_000)))["file"]
        with concurrent.futures.ThreadPoolExecutor(1) as pool:
            answer = pool.submit(self.ask, "POST", "/api/v1/proposals", json.dumps({"file": name}))
            self.wait_for(lambda: self.api("POST", "files/stop") == {} and answer.done())
        self.assertEqual(answer.result().json()["error"], "The reading was stopped, and nothing was changed.")
        self.assertEqual((self.shop()["revision"], list((self.folder / "shop.page" / "exports").iterdir())), (0, []))
        self.use({"orders.csv": TUESDAY})

    def test_ctrl_c_does_not_wait_for_pages_that_wait_for_the_database(self):
        self.write_shop()
        self.call("run", "shop.yaml")
        self.serve()
        with contextlib.closing(sqlite3.connect(self.folder / "shoptwin.db", isolation_level=None)) as holder, \
                concurrent.futures.ThreadPoolExecutor(6) as pool:
            holder.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE")
            # More pages than the server makes at once.
            for _ in range(6):
                pool.submit(self.ask, "GET", "/report?run=1")
            waiting = self.wait_for(lambda: len(found := children(self.server.pid)) == 4 and found)
            self.server.send_signal(signal.SIGINT)
            self.assertEqual(self.server.wait(SOON_S), 0)
        self.assertFalse(any(map(alive, waiting)))
