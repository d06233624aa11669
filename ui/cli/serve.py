import webbrowser

import click


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(1, 65535), default=8501, show_default=True, help="The port to listen on.")
@click.option("--open", "opens_browser", is_flag=True, help="Also open the app in your browser.")
def command(host: str, port: int, opens_browser: bool) -> None:
    """Open the app, and send scheduled reports while it runs."""
    from ui.app.server import serve

    def on_ready(url: str) -> None:
        click.echo(f"Gaugewise is at {url}. Press Ctrl+C to stop it.")
        if opens_browser:
            webbrowser.open(url)

    serve(host, port, on_ready)
