package org.niftrace.formats.internal.threemf;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.Recentring;

/** The vertices and triangles of a 3MF object, as the file has them. */
final class ModelMesh {
    private static final int NONE = -1;
    private static final List<String> AXES = List.of("x", "y", "z");
    private static final List<String> VERTICES = List.of("v1", "v2", "v3");
    private static final List<String> PROPERTIES = List.of("p1", "p2", "p3");

    final Recentring recentring = new Recentring();
    final FloatArrayList positions = new FloatArrayList();
    final IntArrayList corners = new IntArrayList();

    /** It ends with the last triangle that has any. */
    private final List<@Nullable CornerProperty> cornerProperties = new ArrayList<>();

    /** The filament that a slicer has painted on each triangle, from 1, or 0. It ends with the last painted one. */
    private final IntArrayList paint = new IntArrayList();

    private final ZipPackage archive;

    /** Reads the mesh at the cursor. Its object's {@code pid} and {@code pindex} are -1 if it has none. */
    ModelMesh(ZipPackage archive, XmlCursor xml, PropertyGroups groups, int objectGroup, int objectIndex) {
        this.archive = archive;
        xml.forEachChild(element -> {
            switch (element) {
                case "vertices" -> xml.forEachChild("vertex", () -> readVertex(xml));
                case "triangles" ->
                    xml.forEachChild("triangle", () -> {
                        readProperties(xml, groups, objectGroup, objectIndex);
                        readPaint(xml);
                        readCorners(xml);
                    });
                case "trianglesets" -> {
                    // They only name parts of the mesh.
                }
                default -> archive.warnUnsupported(element.equals("beamlattice") ? "beam lattices" : "mesh extensions");
            }
        });
        positions.trim();
        recentring.apply(positions.elements());
    }

    int triangleCount() {
        return corners.size() / 3;
    }

    @Nullable
    CornerProperty propertyOf(int corner) {
        return corner < cornerProperties.size() ? cornerProperties.get(corner) : null;
    }

    int paintOf(int triangle) {
        return triangle < paint.size() ? paint.getInt(triangle) : 0;
    }

    private void readVertex(XmlCursor xml) {
        if (positions.size() / 3 == RawMesh.MAX_VERTICES) {
            throw xml.error("the mesh is over the limit of " + RawMesh.MAX_VERTICES + " vertices");
        }
        for (String axis : AXES) {
            positions.add(recentring.round(positions.size(), xml.number(axis)));
        }
    }

    private void readCorners(XmlCursor xml) {
        if (triangleCount() == Mesh.MAX_TRIANGLES) {
            throw Polygons.tooLarge(archive.file);
        }
        for (String attribute : VERTICES) {
            int vertex = xml.index(attribute);
            if (vertex >= positions.size() / 3) {
                throw xml.error("a triangle uses vertex " + vertex + ", but the mesh has " + positions.size() / 3);
            }
            corners.add(vertex);
        }
    }

    /** Without p1 a triangle has its object's property, and without both p2 and p3 it has p1 all over. */
    private void readProperties(XmlCursor xml, PropertyGroups groups, int objectGroup, int objectIndex) {
        int own = xml.index("p1", NONE);
        int group = own == NONE ? objectGroup : xml.index("pid", objectGroup);
        if (group == NONE) {
            return;
        }
        int first = own == NONE ? Math.max(0, objectIndex) : own;
        boolean varies = own != NONE && xml.index("p2", NONE) != NONE && xml.index("p3", NONE) != NONE;
        while (cornerProperties.size() < corners.size()) {
            cornerProperties.add(null);
        }
        for (String attribute : PROPERTIES) {
            cornerProperties.add(
                    groups.get(group, varies ? xml.index(attribute) : first).orElse(null));
        }
    }

    private void readPaint(XmlCursor xml) {
        String code = xml.text("paint_color", xml.text("mmu_segmentation", ""));
        if (!code.isEmpty()) {
            paint.size(triangleCount());
            paint.add(filamentOf(code));
        }
    }

    /** A triangle that is painted whole has "4" for filament 1, "8" for 2, and then "0C", "1C" and so on. */
    private int filamentOf(String code) {
        if (code.matches("[048]")) {
            return Integer.parseInt(code) / 4;
        }
        if (code.matches("[0-9A-E]C")) {
            return 3 + Character.digit(code.charAt(0), 16);
        }
        archive.warnUnsupported("colours painted on a part of a triangle");
        return 0;
    }
}
