"""Puts the application together."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import cache, partial
from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline
from starlette.middleware.gzip import GZipMiddleware

from services.api import page
from services.api.context import Service
from services.api.errors import handle_errors
from services.api.gate import Gate
from services.api.openapi import describe_api
from services.api.routes import examples, inputs, jobs, operation, results, submissions
from services.jobs.database import UnavailableError


def create_app(service: Service) -> FastAPI:
    """The API with all its routes."""

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        chores = [service.endings.listen(), service.metrics.keep_flushing()]
        tasks = [asyncio.create_task(chore) for chore in chores]
        yield
        for task in tasks:
            task.cancel()
        service.helpers.close()
        await service.exports.close()
        with suppress(UnavailableError):
            await service.metrics.flush()

    app = FastAPIOffline(
        title="pdsc",
        version=version("pdsc"),
        lifespan=lifespan,
        redoc_url=None,
        static_url="/docs/static",
        swagger_ui_parameters={"validatorUrl": None},
        # So a route function's name is public: it is the operation's id.
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    for routes in (submissions, jobs, results, inputs, examples, operation, page):
        app.include_router(routes.router)
    handle_errors(app)
    app.add_middleware(GZipMiddleware, minimum_size=1000, compresslevel=3)
    app.add_middleware(Gate, service=service)
    describe = partial(describe_api, app, service.examples, service.settings.has_keys)
    app.openapi = cache(describe)  # type: ignore[method-assign]
    return app
