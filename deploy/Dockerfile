# One image for every part: `pdsc api`, `pdsc worker` and the command line.
#
#     docker build --file deploy/Dockerfile --tag pdsc:local .
#
# Any Debian-based image with Python 3.11 or later will do as the base.
ARG PYTHON_IMAGE=python:3.11-slim-bookworm

# The libraries have a stage of their own, so that a change to pdsc does not reinstall them.
FROM ${PYTHON_IMAGE} AS libraries
COPY pyproject.toml constraints.txt /source/
RUN cd /source \
    && python3 -c "import tomllib; \
project = tomllib.load(open('pyproject.toml', 'rb'))['project']; \
print(*project['dependencies'], *project['optional-dependencies']['schedules'], sep='\n')" \
        > requirements.txt \
    && python3 -m venv /opt/pdsc \
    && /opt/pdsc/bin/pip install --quiet --no-cache-dir -r requirements.txt -c constraints.txt

FROM libraries AS application
COPY . /source
RUN /opt/pdsc/bin/pip install --quiet --no-cache-dir --no-deps --no-warn-script-location \
        --root /installed /source

FROM ${PYTHON_IMAGE}
# Java reads Microsoft Project and Primavera files. Its package needs the folder that slim images drop.
RUN mkdir -p /usr/share/man/man1 \
    && apt-get update \
    && apt-get install --yes --no-install-recommends default-jre-headless \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --create-home --shell /usr/sbin/nologin pdsc \
    && install --directory --owner pdsc /var/cache/pdsc /run/secrets
COPY --from=libraries /opt/pdsc /opt/pdsc
COPY --from=application /installed/opt/pdsc /opt/pdsc

# Numba files its compiled kernels under the processor's model, so kernels built for the build
# machine would be compiled again on most others. Generic ones load everywhere. The cache must
# stay writable: Numba passes over a read-only one.
ENV PATH=/opt/pdsc/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    NUMBA_CPU_NAME=generic \
    NUMBA_CACHE_DIR=/var/cache/pdsc/kernels \
    MPLCONFIGDIR=/var/cache/pdsc/matplotlib
USER 10001:10001
RUN python -c "import matplotlib.font_manager, solver_core; solver_core.warm_up()"

EXPOSE 8000
ENTRYPOINT ["pdsc"]
CMD ["api"]
