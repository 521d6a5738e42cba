"""Request bodies that come in chunks. Django reads only as much as Content-Length says, so it would find them empty."""

from collections.abc import Callable
from tempfile import SpooledTemporaryFile
from typing import Any

from gunicorn.http.errors import ParseException

from lineside.web.inputs import REQUEST_BYTES

Application = Callable[[dict[str, Any], Any], Any]
PIECE_BYTES = 1024 * 1024


def with_lengths(application: Application) -> Application:
    """`input_limits` refuses a body that turns out too long, and one that is left without a length."""

    def measured(environ: dict[str, Any], start_response: Any) -> Any:
        if "HTTP_TRANSFER_ENCODING" not in environ or environ.get("CONTENT_LENGTH"):
            return application(environ, start_response)
        with SpooledTemporaryFile(PIECE_BYTES) as body:
            try:
                while body.tell() <= REQUEST_BYTES and (piece := environ["wsgi.input"].read(PIECE_BYTES)):
                    body.write(piece)
            except (ParseException, OSError):  # a broken chunk, or a body that stops halfway
                return application(environ, start_response)
            whole = {"CONTENT_LENGTH": str(body.tell()), "wsgi.input": body}
            body.seek(0)
            return application(environ | whole, start_response)

    return measured
