"""The page that shows the OpenAPI document."""

import re

from tests.api.support import ROOT


def test_all_that_the_page_loads_comes_from_this_server_and_no_script_is_inline(client, db):
    page = client.get(f"{ROOT}/docs").content.decode()
    addresses = re.findall(r'(?:src|href|data-schema)="([^"]+)"', page)
    assert any("swagger-ui-bundle" in address for address in addresses)
    for address in addresses:
        assert re.match(r"/\w", address)
        assert client.get(address).status_code == 200, address
    assert all('src="' in tag for tag in re.findall(r"<script.*?>", page))
