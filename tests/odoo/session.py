"""A user's session with Odoo, through the routes that its own web client calls."""

import json
import re

import httpx


class OdooSession:
    def __init__(self, url, database):
        self._http = httpx.Client(base_url=url, timeout=300, trust_env=False)
        self._rpc("/web/session/authenticate", db=database, login="admin", password="admin")
        self._token = re.search(r'csrf_token: "(\w+)"', self._http.get("/odoo").text)[1]

    def close(self):
        self._http.close()

    def call(self, model, method, *args, **kwargs):
        return self._rpc(
            "/web/dataset/call_kw", model=model, method=method, args=args, kwargs=kwargs
        )

    def create(self, model, **values):
        return self.call(model, "create", values)

    def find(self, model, domain, *fields):
        return self.call(model, "search_read", domain, fields)

    def export(self, model, fields):
        """All its records, as the action Export saves them with import-compatible headers."""
        columns = [{"name": name, "label": name} for name in fields.split()]
        asked = {
            "model": model,
            "fields": columns,
            "ids": False,
            "domain": [],
            "import_compat": True,
        }
        form = {"data": json.dumps(asked), "csrf_token": self._token}
        return self._http.post("/web/export/csv", data=form).raise_for_status().content

    def load(self, model, path, sheet=None):
        """The action Import, with the columns as Odoo itself matches them. Gives the ids."""
        wizard = self.create("base_import.import", res_model=model)
        form, files = (
            {"id": wizard, "csrf_token": self._token},
            {"ufile": (path.name, path.read_bytes())},
        )
        self._http.post("/base_import/set_file", data=form, files=files).raise_for_status()
        options = {"has_headers": True, "sheet": sheet}
        preview = self.call("base_import.import", "parse_preview", [wizard], options)
        assert "error" not in preview, preview
        headers = preview["headers"]
        fields = ["/".join(preview["matches"].get(str(at), [])) for at in range(len(headers))]
        assert fields == headers
        done = self.call(
            "base_import.import", "execute_import", [wizard], fields, headers, preview["options"]
        )
        assert done["messages"] == []
        return done["ids"]

    def _rpc(self, path, **params):
        answer = self._http.post(path, json={"params": params}).raise_for_status().json()
        assert "error" not in answer, answer["error"]["data"]["debug"]
        return answer.get("result")
