"""Servers on loopback that answer as ENA, GEO, ENCODE and UCSC do, and that fail on request."""

import hashlib
import json
import socket
import socketserver
import threading
from collections import defaultdict
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit


def md5(content):
    return hashlib.md5(content).hexdigest()


class Archive:
    """`faults[path]` lists what goes wrong with the next requests: a status, 'drop', 'corrupt', or a function."""

    def __init__(self):
        self.files, self.runs, self.faults, self.requests = {}, {}, defaultdict(list), []
        self.soft = {}
        self.tags = self.ranges = self.heeds_if_range = self.lengths = True

    def add(self, path, content):
        self.files[path] = content
        return self.url + path

    def settings(self):
        urls = {"ena_url": f"{self.url}/ena", "encode_url": self.url, "ucsc_url": f"{self.url}/goldenPath"}
        urls |= {"geo_url": f"{self.url}/geo", "blacklist_url": f"{self.url}/lists"}
        return {**urls, "attempts": 3, "first_wait": 0, "timeout": 20}

    def environment(self, cache):
        """As everyone's proxy, this server also gets, and refuses, any request that leaves for a default address."""
        proxies = dict.fromkeys(["http_proxy", "https_proxy", "HTTP_PROXY", "HTTPS_PROXY"], self.url)
        return {**proxies, "no_proxy": "127.0.0.1", "NO_PROXY": "127.0.0.1", "CHIPMOTIF_CACHE": str(cache)}

    def add_run(self, run, parts, **overrides):
        """`parts` has each file's content by the end of its name: '', '_1' or '_2'."""
        places = [self.add(f"/vol1/{run}{end}.fastq.gz", part).partition("://")[2] for end, part in parts.items()]
        self.runs[run] = {
            "fastq_ftp": ";".join(places),
            "fastq_bytes": ";".join(str(len(part)) for part in parts.values()),
            "fastq_md5": ";".join(map(md5, parts.values())),
            "run_accession": run,
            **overrides,
        }

    def add_encode(self, accession, file_format, content, **fields):
        href = f"/files/{accession}/@@download/{accession}.{file_format}"
        self.files[href] = f"/bucket/{accession}"  # the portal redirects to its storage
        self.add(f"/bucket/{accession}", content)
        record = {"accession": accession, "status": "released", "file_format": file_format, "href": href}
        record |= {"md5sum": md5(content), "file_size": len(content), **fields}
        self.add(f"/files/{accession}/", json.dumps(record).encode())

    def add_encode_pair(self, first, second, contents):
        for end, (own, mate) in enumerate([(first, second), (second, first)]):
            self.add_encode(own, "fastq", contents[end], paired_end=str(end + 1), paired_with=f"/files/{mate}/")

    def add_assembly(self, name, file, content):
        self.add(f"/goldenPath/{name}/bigZips/{file}", content)
        self.add(f"/goldenPath/{name}/bigZips/md5sum.txt", f"{'0' * 32}  est.fa.gz\n{md5(content)}  {file}\n".encode())

    def report(self, query):
        fields = sorted(query["fields"][0].split(","))  # not in the order of the request
        keys = ("run_accession", "experiment_accession", "study_accession")
        runs = [run for run in self.runs.values() if query["accession"][0] in map(run.get, keys)]
        rows = [[run.get(field, "") for field in fields] for run in runs]
        return "".join("\t".join(row) + "\n" for row in [fields, *rows]).encode()

    def record(self, query):
        """GEO gives a series' samples only to those who ask for them, and says in a page that it has no record."""
        name = query["acc"][0]
        if query["targ"] != ["gsm" if name.startswith("GSE") else "self"]:
            return f"^SERIES = {name}\r\n".encode()
        return self.soft.get(name, f'<html>Could not find a public or private accession "{name}"</html>').encode()

    def next_fault(self, path):
        fault = self.faults[path].pop(0) if self.faults[path] else None
        return fault() if callable(fault) else fault

    def offsets(self, path):
        """Where each request for `path` asked to start."""
        return [offset for asked, offset in self.requests if asked == path]


class _Http(BaseHTTPRequestHandler):
    def log_message(self, *words):
        pass

    def answer(self, status, headers, body=b""):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def do_CONNECT(self):
        self.server.archive.requests.append((self.path, 0))
        self.answer(self.server.archive.next_fault(self.path) or 403, {})

    def do_GET(self):
        archive, address = self.server.archive, urlsplit(self.path)
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        archive.requests.append((address.path, start))
        fault = archive.next_fault(address.path)
        service = {"/ena/filereport": archive.report, "/geo/acc.cgi": archive.record}.get(address.path)
        content = service(parse_qs(address.query)) if service else archive.files.get(address.path)
        if isinstance(fault, int) or content is None:
            return self.answer(fault or 404, {"Retry-After": 7} if fault == 429 else {})
        if isinstance(content, str):
            return self.answer(307, {"Location": content})
        headers = {"ETag": f'"{md5(content)}"'} if archive.tags else {}
        is_stale = archive.heeds_if_range and self.headers.get("If-Range") not in (None, headers.get("ETag"))
        start = start if archive.ranges and not is_stale else 0
        if start >= len(content) > 0:
            return self.answer(416, {"Content-Range": f"bytes */{len(content)}"})
        if start:
            headers["Content-Range"] = f"bytes {start}-{len(content) - 1}/{len(content)}"
        if archive.lengths:
            headers["Content-Length"] = len(content) - start
        self.answer(206 if start else 200, headers, _spoiled(content[start:], fault))


def _spoiled(body, fault):
    return body[: len(body) // 2] if fault == "drop" else body[::-1] if fault == "corrupt" else body


class _Ftp(socketserver.StreamRequestHandler):
    def say(self, line):
        self.wfile.write(f"{line}\r\n".encode())

    def handle(self):
        archive, start = self.server.archive, 0
        self.say("220 ready")
        with socket.create_server(("127.0.0.1", 0)) as listener:
            for line in self.rfile:
                verb, _, rest = line.decode().strip().partition(" ")
                content = archive.files.get(f"/{rest}")
                if verb in ("SIZE", "MDTM", "RETR") and content is None:
                    self.say("550 no such file")
                elif verb in ("SIZE", "MDTM"):
                    self.say(f"213 {len(content) if verb == 'SIZE' else int(md5(content)[:11], 16)}")
                elif verb == "PASV":
                    self.say("227 (127,0,0,1,{},{})".format(*divmod(listener.getsockname()[1], 256)))
                elif verb == "REST":
                    start = int(rest)
                    self.say("350 noted")
                elif verb == "RETR":
                    archive.requests.append((f"/{rest}", start))
                    self.say("150 sending")
                    with listener.accept()[0] as connection:
                        connection.sendall(_spoiled(content[start:], archive.next_fault(f"/{rest}")))
                    return
                else:
                    self.say("200 fine")


@contextmanager
def serving(scheme="http"):
    kind, handler = (ThreadingHTTPServer, _Http) if scheme == "http" else (socketserver.ThreadingTCPServer, _Ftp)
    with kind(("127.0.0.1", 0), handler) as server:
        server.archive = Archive()
        server.archive.url = f"{scheme}://127.0.0.1:{server.server_address[1]}"
        thread = threading.Thread(target=server.serve_forever, args=(0.02,))
        thread.start()
        try:
            yield server.archive
        finally:
            server.shutdown()
            thread.join()
