"""A check on netCDF-4's container, whose links the netCDF library would follow to other files."""

import io

from uwlib.seabed.grid import GridError


def require_self_contained(content: bytes) -> None:
    import h5py

    with h5py.File(io.BytesIO(content)) as file:
        links: dict[bytes, int] = {}
        file.id.links.visit(lambda name, info: links.update({name: info.type}), info=True)
        groups = {file["/"].id}
        for name, kind in links.items():
            inside = kind == h5py.h5l.TYPE_HARD
            item = h5py.h5o.open(file.id, name) if inside else None
            if isinstance(item, h5py.h5d.DatasetID):
                storage = item.get_create_plist()
                inside = (
                    storage.get_layout() != h5py.h5d.VIRTUAL and not storage.get_external_count()
                )
            elif isinstance(item, h5py.h5g.GroupID):  # The library never leaves a circle of groups.
                inside = item not in groups
                groups.add(item)
            if not inside:
                raise GridError(
                    f"the grid's {name.decode(errors='replace')[:60]!r} is a link to another "
                    "file or place, which is not followed. Export the grid as one plain file."
                )
