# One image for every part: `pdsc api`, `pdsc worker` and the command line.
#
#     docker build --file deploy/Dockerfile --tag pdsc:local .
#
# Any Debian-based image with Python 3.11 or later will do as the base.
ARG PYTHON_IMAGE=python:3.11-slim-bookworm


# pdsc's wheel, and the list of what it needs. The sources and build tools stay behind.
FROM ${PYTHON_IMAGE} AS wheel
COPY . /source
RUN cd /source \
    && python3 -m pip wheel --quiet --no-deps --wheel-dir /wheel . \
    && python3 -c "import tomllib; \
project = tomllib.load(open('pyproject.toml', 'rb'))['project']; \
print(*project['dependencies'], *project['optional-dependencies']['schedules'], sep='\n')" \
        > requirements.txt


# All that changes seldom, so that a change to pdsc reinstalls none of it.
FROM ${PYTHON_IMAGE} AS libraries
# Numba files compiled kernels under the processor's model, so those made for the build machine
# would be compiled again on most others. Generic ones load everywhere; x86-64-v3 adds AVX2.
ARG KERNEL_CPU=generic
ENV PATH=/opt/pdsc/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    NUMBA_CPU_NAME=${KERNEL_CPU} \
    NUMBA_CPU_FEATURES="" \
    NUMBA_CACHE_DIR=/var/cache/pdsc/kernels \
    MPLCONFIGDIR=/var/cache/pdsc/matplotlib
EXPOSE 8000
ENTRYPOINT ["pdsc"]
# Java reads Microsoft Project and Primavera files. It needs a folder that slim images drop.
RUN mkdir -p /usr/share/man/man1 \
    && apt-get update \
    && apt-get install --yes --no-install-recommends default-jre-headless \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --create-home --shell /usr/sbin/nologin pdsc \
    && install --directory --owner pdsc /run/secrets
COPY --from=wheel /source/requirements.txt /source/constraints.txt /opt/pdsc/
RUN cd /opt/pdsc \
    && python3 -m venv . \
    && pip install --quiet --no-cache-dir --no-compile -r requirements.txt -c constraints.txt \
    && python -m compileall -q -j 0 -x /tests/ lib


FROM libraries
COPY --from=wheel /wheel /opt/pdsc/wheel
# The cache must be writable for its user: Numba passes over one that is not.
RUN pip install --quiet --no-cache-dir --no-deps /opt/pdsc/wheel/*.whl \
    && python -c "import matplotlib.font_manager, solver_core; solver_core.warm_up(threads=2)" \
    && chown --recursive pdsc /var/cache/pdsc
USER 10001:10001
