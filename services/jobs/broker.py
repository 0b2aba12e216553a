"""Celery's messages. One means "there is work in this queue"; the claim decides which job."""

from contextlib import suppress
from functools import cached_property
from typing import Any, Literal

from celery import Celery
from kombu.connection import Connection
from kombu.entity import Queue as CeleryQueue
from kombu.messaging import Producer
from kombu.transport import redis as redis_transport

from services.jobs.address import ANSWER_SECONDS, Address
from services.jobs.database import Database, UnavailableError
from services.jobs.record import fields_of

Queue = Literal["solves", "sweeps"]

QUEUES: tuple[Queue, ...] = ("solves", "sweeps")
TASK_NAME = "pdsc.run"

# A keeper makes up for lost messages, without two more writes for every task.
_TRANSPORT_OPTIONS = {"ack_emulation": False, "priority_steps": [0]}


def queue_of(kind: str) -> Queue:
    """The same rule as in lua/shared/records.lua."""
    return "sweeps" if kind == "sweep" else "solves"


class Broker:
    """Sends messages. Losing one only delays a job, until a keeper calls `send_missing`."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._app = _app(*QUEUES)

    def send(self, queue: str, count: int = 1) -> None:
        """Have `count` slots each claim a part. It does nothing while Redis is unavailable."""
        with suppress(UnavailableError):
            for _ in range(count):
                self._app.send_task(
                    TASK_NAME,
                    queue=_queue_name(queue),
                    producer=self._producer,
                    ignore_result=True,
                    add_to_parent=False,
                    retry=False,
                    declare=[],
                )

    def send_missing(self) -> None:
        """Make sure that there is a message for every waiting part."""
        for queue, count in fields_of(self._database.run("missing_messages")).items():
            self.send(queue, int(count))

    @cached_property
    def _producer(self) -> Producer:
        options = _TRANSPORT_OPTIONS | {"database": self._database}
        connection = Connection(transport=_SendingTransport, transport_options=options)
        return Producer(connection.channel(), auto_declare=False)


def receiving_app(redis_url: str, queue: Queue) -> Celery:
    """A Celery application whose worker takes the messages of one queue."""
    app = _app(queue)
    options = {
        "address": Address(redis_url),
        "socket_timeout": ANSWER_SECONDS,
        "health_check_interval": ANSWER_SECONDS,
    }
    app.conf.update(
        broker_url="redis://PDSC_REDIS_URL",  # only for Celery's log: the transport has `address`
        broker_transport=_ReceivingTransport,
        broker_transport_options=_TRANSPORT_OPTIONS | options,
    )
    return app


def _queue_name(queue: str) -> str:
    return f"pdsc:queue:{queue}"


def _app(*queues: Queue) -> Celery:
    app = Celery("pdsc", fixups=[], set_as_current=False)
    app.conf.update(
        accept_content=["json"],
        task_ignore_result=True,
        # Declaring a queue is a write, which a full Redis would refuse.
        task_queues=[CeleryQueue(_queue_name(queue), no_declare=True) for queue in queues],
        task_default_queue=_queue_name(queues[0]),
    )
    return app


class _StoreClient:
    """All that a channel needs of Redis in order to send, done on the store's own connections."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def ping(self) -> None:
        """A new channel pings, but has no connection of its own to test."""

    def lpush(self, queue: str, message: str) -> None:
        self._database.run("push", queue, message)


class _SendingTransport(redis_transport.Transport):
    class Channel(redis_transport.Channel):
        def _create_client(self, asynchronous: bool = False) -> _StoreClient:
            return _StoreClient(self.connection.client.transport_options["database"])


class _ReceivingTransport(redis_transport.Transport):
    class Channel(redis_transport.Channel):
        def _get_pool(self, asynchronous: bool = False) -> Any:
            address: Address = self.connection.client.transport_options["address"]
            self.connection_class = address.connection_class()
            # Kombu derives a class from it, to hear of disconnections.
            usual = self._connparams(asynchronous)  # type: ignore[no-untyped-call]
            return address.pool(
                connection_class=usual["connection_class"], health_check_interval=ANSWER_SECONDS
            )
