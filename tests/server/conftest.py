import sys
from pathlib import Path

import pytest_lsp

from tests.server.editing import start

CONFIG = pytest_lsp.ClientServerConfig(server_command=[str(Path(sys.executable).with_name("ore")), "lsp", "--stdio"])


@pytest_lsp.fixture(config=CONFIG, scope="module")
async def client(lsp_client: pytest_lsp.LanguageClient):
    await start(lsp_client)
    yield
    await lsp_client.shutdown_session()


@pytest_lsp.fixture(config=CONFIG)
async def unstarted(lsp_client: pytest_lsp.LanguageClient):
    yield
