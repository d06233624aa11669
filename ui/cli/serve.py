import click


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(1, 65535), default=8501, show_default=True, help="The port to listen on.")
def command(host: str, port: int) -> None:
    """Open the app, and send scheduled reports while it runs."""
    from ui.app.server import serve

    serve(host, port)
