"""Runs Ralph, the LRS, on loopback in the current folder. Prints its port, and ends with its input."""

import json
import os
import socket
import sys
import threading
import warnings

import bcrypt

warnings.simplefilter("ignore")
os.environ.update(RALPH_APP_DIR=os.getcwd(), RALPH_RUNSERVER_BACKEND="fs")
with open("auth.json", "w") as file:
    hashed = bcrypt.hashpw(sys.argv[2].encode(), bcrypt.gensalt(4)).decode()
    agent = {"mbox": "mailto:box@example.org"}
    json.dump([{"username": sys.argv[1], "hash": hashed, "scopes": ["all"], "agent": agent}], file)
open("fs_lrs.jsonl", "w").close()

import uvicorn
from ralph.backends.data.base import BaseOperationType
from ralph.backends.lrs.fs import FSLRSBackend

# As it comes, the file backend creates its file for each request, and so fails from the second on.
FSLRSBackend.default_operation_type = BaseOperationType.APPEND

listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1], flush=True)
threading.Thread(target=lambda: (sys.stdin.read(), os._exit(0)), daemon=True).start()
uvicorn.Server(uvicorn.Config("ralph.api:app", log_level="error")).run([listener])
