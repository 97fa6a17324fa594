package org.niftrace.formats.internal.ply;

import org.jspecify.annotations.Nullable;
import org.niftrace.formats.internal.geometry.Polygons;

/**
 * Gathers polygons and triangle strips, and checks their vertex numbers.
 *
 * @param afterFace may take the faces so far, and clear them
 */
record PlyFaces(PlyRecords records, int vertexCount, Polygons polygons, Runnable afterFace) {
    static final String POLYGONS = "face";
    static final String STRIPS = "tristrips";

    private static final int STRIP_RESTART = -1;

    /** Without {@code values}, all properties but the corners are passed over. */
    void read(PlyElement element, @Nullable PlyFaceValues values) {
        int cornerList = element.indexOf(true, "vertex_indices", "vertex_index");
        if (cornerList < 0) {
            throw records.error("the " + element.name() + " element has no list called vertex_indices");
        }
        PlyProperty[] properties = element.properties().toArray(new PlyProperty[0]);
        boolean strips = element.name().equals(STRIPS);
        records.forEach(element, record -> {
            int firstCorner = polygons.cornerCount();
            for (int index = 0; index < properties.length; index++) {
                if (index != cornerList && values != null) {
                    values.read(records, index);
                } else if (index != cornerList) {
                    records.skip(properties[index]);
                } else if (strips) {
                    readStrips(properties[index]);
                } else {
                    readPolygon(properties[index]);
                }
            }
            if (values != null) {
                values.endFace(records, polygons.cornerCount() - firstCorner);
            }
            afterFace.run();
        });
    }

    private void readPolygon(PlyProperty list) {
        for (int left = records.length(list); left > 0; left--) {
            polygons.addCorner(checked(records.next(list.type())));
        }
        polygons.endFace();
    }

    private void readStrips(PlyProperty list) {
        int older = 0;
        int newer = 0;
        int stripLength = 0;
        for (int left = records.length(list); left > 0; left--) {
            double value = records.next(list.type());
            if (value == STRIP_RESTART) {
                stripLength = 0;
                continue;
            }
            int vertex = checked(value);
            // Strips repeat a vertex on purpose, to turn a corner or to jump.
            if (stripLength >= 2 && vertex != older && vertex != newer && older != newer) {
                boolean reversed = stripLength % 2 == 1;
                polygons.addCorner(reversed ? newer : older);
                polygons.addCorner(reversed ? older : newer);
                polygons.addCorner(vertex);
                polygons.endFace();
                afterFace.run();
            }
            older = newer;
            newer = vertex;
            stripLength++;
        }
    }

    private int checked(double value) {
        int vertex = (int) value;
        if (vertex < 0 || vertex >= vertexCount || vertex != value) {
            throw records.error(records.place() + " uses vertex " + PlyRecords.plain(value)
                    + ", but the file has vertices 0 to " + (vertexCount - 1));
        }
        return vertex;
    }
}
