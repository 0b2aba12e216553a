import re
from importlib.resources import files
from urllib.parse import urljoin

from fastapi import FastAPI
from fastapi.testclient import TestClient

from services.api.page import router

STATIC = files("services.api.page") / "static"


def client():
    app = FastAPI()
    app.include_router(router)
    return TestClient(app)


def test_the_page_allows_only_its_own_scripts():
    page = client().get("/")
    assert page.headers["content-type"].startswith("text/html")
    assert "default-src 'none'; script-src 'self';" in page.headers["content-security-policy"]


def test_every_file_that_the_page_needs_is_served():
    http = client()
    wanted = set(re.findall(r'"page/([^"]+)"', http.get("/").text))
    served = set()
    while wanted - served:
        name = min(wanted - served)
        answer = http.get(f"/page/{name}")
        assert answer.status_code == 200, name
        served.add(name)
        imported = re.findall(r'(?:from |import |import\()"(\.[^"]+)"', answer.text)
        wanted |= {urljoin(name, each) for each in imported}
    shipped = {file.relative_to(STATIC).as_posix() for file in STATIC.rglob("*.*s")}
    assert served - shipped == {"icon.svg", "kinds.js", "labels.js", "template.xlsx"}
    assert shipped - served == set()


def test_each_bundled_library_has_its_licence():
    libraries = list((STATIC / "vendor").iterdir())
    assert libraries
    for library in libraries:
        assert "Copyright" in (library / "LICENSE").read_text()


def test_the_page_is_no_part_of_the_openapi_schema():
    assert client().get("/openapi.json").json()["paths"] == {}
