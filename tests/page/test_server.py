import http.client
import os
import signal
import socket
import subprocess
import sys
from urllib.parse import urlencode, urlsplit

import pytest

from n2post.page.server import Page
from tests.jobs import ROOT, cli, write_job
from tests.page.using import files_in

ROUTES = [("GET", path) for path in ("/", "/page.js", "/news", "/copy", "/report.pdf")]
ROUTES += [("POST", "/act"), ("POST", "/drop")]
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    folder = write_job(tmp_path_factory.mktemp("served") / "job")
    (folder / "results").mkdir()
    (folder / "results" / "report.pdf").write_text("report")
    (folder.parent / "secret.txt").write_text("secret")
    page = Page(folder)
    yield page
    page.close()


def ask(address, method="GET", path="/", query=None, headers=None, body=None):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.netloc, timeout=60)
    connection.request(
        method, f"{path}?{parts.query if query is None else query}", body, headers or {}
    )
    with connection.getresponse() as response:
        response.body = response.read()
    connection.close()
    return response


@pytest.mark.parametrize(("method", "path"), ROUTES)
def test_every_route_needs_the_token_the_host_and_the_origin(page, method, path):
    parts = urlsplit(page.address)
    own = {"Origin": f"http://{parts.netloc}"}
    assert ask(page.address, method, path, headers=own).status == 200
    for query in ("", "token=", parts.query[:-1], f"{parts.query}x", "token=%C3%A9"):
        assert ask(page.address, method, path, query, own).status == 403
        assert ask(page.address, method, path, query, own | UPGRADE).status == 403
    for host in (
        f"example.invalid:{parts.port}",
        "127.0.0.1",
        f"127.0.0.1.example.invalid:{parts.port}",
    ):
        assert ask(page.address, method, path, headers={"Host": host}).status == 403
    for origin in ("http://example.invalid", "null", "http://127.0.0.1", f"https://{parts.netloc}"):
        assert ask(page.address, method, path, headers={"Origin": origin}).status == 403


def test_it_listens_on_loopback_alone_with_a_new_token_each_time(page):
    other = Page(page.session.path)
    assert ask(other.address).status == 200
    assert [each.getsockname()[0] for each in other._server.servers[0].sockets] == ["127.0.0.1"]
    assert ask(other.address, query=urlsplit(page.address).query).status == 403
    other.close()
    assert len(urlsplit(page.address).query) > len("token=") + 30


@pytest.mark.parametrize(
    "path",
    [
        "/project.xlsx",
        "/../secret.txt",
        "/..%2F..%2Fsecret.txt",
        "/..%5C..%5Csecret.txt",
        "/server.py",
    ],
)
def test_it_serves_no_other_file(page, path):
    assert ask(page.address, path=path).status == 404


def test_the_page_may_load_nothing_from_elsewhere(page):
    response = ask(page.address)
    assert "default-src 'none'" in response.getheader("Content-Security-Policy")
    assert b"//" not in response.body


@pytest.mark.parametrize(
    "body", [b"\xff\x00", b"do=type&sheet=Storeys&row=1", b"do=pick&reading_of_disk=1"]
)
def test_a_request_that_the_page_would_not_send_changes_nothing(page, body):
    response = ask(page.address, "POST", "/act", body=body)
    assert response.status == 200 and b'"unsaved":false' in response.body


def test_a_port_in_use_and_a_missing_folder_get_their_cure(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        found = cli("open", tmp_path, "--no-browser", "--port", taken.getsockname()[1])
    assert found.exit_code == 2 and "Choose another" in found.output
    assert "no such folder" in cli("open", tmp_path / "none", "--no-browser").output


def test_without_the_extra_the_command_says_how_to_get_it_and_the_rest_works(tmp_path):
    hide = (
        "import sys; sys.modules.update(dict.fromkeys(['jinja2', 'lxml', 'starlette', 'uvicorn']))"
    )
    command = [sys.executable, "-c", f"{hide}; from n2post.__main__ import main; main()"]
    options = {"capture_output": True, "text": True, "cwd": ROOT}
    found = subprocess.run([*command, "open", tmp_path], **options)
    assert found.returncode == 2 and 'pip install ".[app]"' in found.stderr
    assert (
        subprocess.run(
            [*command, "run", write_job(tmp_path), "--only", "json"], **options
        ).returncode
        == 0
    )


@pytest.mark.skipif(os.name == "nt", reason="a test cannot press Ctrl+C on Windows")
def test_the_command_prints_its_address_and_warns_before_changes_are_lost(tmp_path):
    before = files_in(write_job(tmp_path))
    command = [sys.executable, "-m", "n2post", "open", tmp_path, "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=ROOT, **pipes) as process:
        try:
            address = next(line for line in process.stdout if "http://" in line).strip()
            edit = {
                "do": "type",
                "sheet": "Settings",
                "name": "agR",
                "value": 1,
                "reading_of_disk": 1,
            }
            assert b'"unsaved":true' in ask(address, "POST", "/act", body=urlencode(edit)).body
            process.send_signal(signal.SIGINT)
            assert "unsaved changes" in process.stderr.readline()
            assert ask(address).status == 200
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == 0
        finally:
            process.kill()
    assert files_in(tmp_path) == before
