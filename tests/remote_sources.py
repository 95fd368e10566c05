"""The servers that .ci/with-servers starts, filled with logs to fetch."""

import getpass
import os
import subprocess
from pathlib import Path
from uuid import uuid4

import pandas as pd
import pytest
import sqlalchemy as sa

PASSWORD = "Pl4nted p@ss/w:rd"
# The tests' S3 client has its endpoint and keys, and must look for no others.
NO_CLOUD = {
    "AWS_EC2_METADATA_DISABLED": "true",
    "AWS_CONFIG_FILE": os.devnull,
    "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
    "AWS_DEFAULT_REGION": "us-east-1",
}


def address(name):
    if f"FLEETLIFE_TEST_{name}" not in os.environ:
        pytest.skip("needs the servers of .ci/with-servers")
    return os.environ[f"FLEETLIFE_TEST_{name}"]


class Database:
    """A new database on POSTGRES or MARIADB, and a user with PASSWORD who may do anything in it."""

    def __init__(self, server):
        self.name, admin = f"shop_{uuid4().hex[:8]}", sa.make_url(address(server))
        self.port, self.backend = admin.port, admin.get_backend_name()
        self.engine = sa.create_engine(admin, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool)
        if self.backend == "postgresql":
            self.execute(f"create user {self.name} password '{PASSWORD}'")
            self.execute(f"create database {self.name} owner {self.name}")
        else:
            self.execute(f"create user {self.name} identified by '{PASSWORD}'")
            self.execute(f"create database {self.name}")
            self.execute(f"grant all on {self.name}.* to {self.name}")
        own = admin.set(username=self.name, password=PASSWORD, database=self.name)
        self.engine = sa.create_engine(own, poolclass=sa.NullPool)

    def url(self, port=None):
        login = f"{self.name}:${{SHOP_PASSWORD}}"
        return f"{self.backend}://{login}@127.0.0.1:{port or self.port}/{self.name}"

    def execute(self, statement):
        with self.engine.begin() as connection:
            result = connection.exec_driver_sql(statement)
            return result.fetchall() if result.returns_rows else None

    def load(self, table, files):
        """CSV files of canonical columns, as a table with the types that a real system has."""
        rows = pd.concat(pd.read_csv(path, dtype=str) for path in files)
        types = {}
        for name in rows:
            filled = rows[name].dropna()
            if filled.str.fullmatch(r"\d{4}-\d\d-\d\d.*").all():
                types[name] = sa.Date if (filled.str.len() == 10).all() else sa.DateTime
                rows[name] = pd.to_datetime(rows[name], format="ISO8601")
            elif filled.str.fullmatch(r"-?\d+(\.\d+)?").all() and not name.endswith("_id"):
                types[name] = sa.Numeric(14, 4) if "cost" in name else sa.Double
                rows[name] = rows[name].map(float)
        rows.to_sql(table, self.engine, index=False, dtype=types, chunksize=5000)


def sftp_settings(path):
    """The settings of a fetch of this local path, by way of the SFTP server."""
    keys = Path(address("SFTP_KEYS"))
    command = ["ssh-keygen", "-l", "-f", keys / "host_key.pub"]
    return {
        "url": f"{address('SFTP')}{path}",
        "host_key": subprocess.check_output(command, text=True).split()[1],
        "options": {"key_filename": str(keys / "user_key")},
    }


def sftp_with_password(path):
    """The server lets in no such user, whatever the password."""
    url = address("SFTP").replace(getpass.getuser(), "vendor:${SHOP_PASSWORD}")
    return sftp_settings(path) | {"url": f"{url}{path}", "options": {}}


class Bucket:
    """A new bucket. The environment must hold NO_CLOUD."""

    def __init__(self):
        import s3fs

        self.name = f"logs-{uuid4().hex[:8]}"
        self.options = {"endpoint_url": address("S3"), "key": "fleetlife"}
        self.system = s3fs.S3FileSystem(**self.options, secret=PASSWORD, skip_instance_cache=True)
        self.system.mkdir(self.name)

    def put(self, name, content):
        self.system.pipe(f"{self.name}/{name}", content)

    def settings(self, pattern):
        options = self.options | {"secret": "${SHOP_PASSWORD}"}
        return {"url": f"s3://{self.name}/{pattern}", "options": options}
