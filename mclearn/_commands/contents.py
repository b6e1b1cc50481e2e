"""How JupyterLab opens and saves a lesson, so that it has its pictures on the next day too."""

from typing import Any

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

WIDGET = "application/vnd.jupyter.widget-view+json"


class Stills(AsyncLargeFileManager):
    """A widget dies with its kernel, and would then hide the still picture stored beside it."""

    async def get(self, *arguments: Any, **options: Any) -> Any:
        return _without_widgets(await super().get(*arguments, **options))

    async def save(self, model: Any, path: str = "") -> Any:
        return await super().save(_without_widgets(model), path)


def _without_widgets(model: Any) -> Any:
    if model.get("type") == "notebook" and model.get("content"):
        for cell in model["content"].get("cells", []):
            for output in cell.get("outputs", []):
                if "image/png" in output.get("data", {}):
                    output["data"].pop(WIDGET, None)
    return model
