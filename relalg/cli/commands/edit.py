"""`relalg edit`: a local page on which to draw a network."""

import click

from relalg.cli.budget import Budget, budget_options
from relalg.cli.source import Reader, reader_options


@click.command("edit")
@click.argument("source", required=False)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="N",
    help="The port to listen on.  [default: any free one]",
)
@click.option("--no-browser", is_flag=True, help="Print the address, and do not open it.")
@reader_options
@budget_options
def command(
    source: str | None, port: int, no_browser: bool, reader: Reader, budget: Budget
) -> None:
    """Draw a network in the browser, and see its polynomial follow.

    SOURCE is the network to start from. It is never written to: the page downloads its files. Only
    this machine can reach the page. --memory and --seconds bound each run. Ctrl-C stops the editor.
    """
    import threading
    import webbrowser

    from relalg.report.editor.actions import Actions
    from relalg.report.editor.server import EditorServer

    with budget.applied():
        actions = Actions(None if source is None else reader.read(source), source or "")
    with EditorServer(actions, port, budget.applied) as server:
        click.echo(server.url)
        click.echo("The editor runs at that address until you press Ctrl-C.", err=True)
        if not no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()
