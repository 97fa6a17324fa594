package org.niftrace.formats.internal.obj;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.TangentFrame;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.geometry.VertexColors;
import org.niftrace.formats.internal.spill.SpilledMesh;
import org.niftrace.formats.internal.spill.StreamedFormat;
import org.niftrace.formats.internal.text.WordCounts;

/** Reads an OBJ file of any size as {@link ObjReader} does, but with all smoothing groups as one. */
public final class StreamedObj implements StreamedFormat {
    @Override
    public long estimateTriangles(Path file) {
        return WordCounts.estimate(file, "f", corners -> Math.max(0, corners - 2));
    }

    @Override
    public List<String> spill(Path file, SpilledMesh mesh, ProgressListener listener) {
        Sink sink = new Sink(mesh);
        ObjMaterials materials = new ObjMaterials(file, listener);
        ObjReader.parse(file, sink, materials, listener).ifPresent(listener::warning);
        mesh.decodeColorsBy(color -> ObjSink.decodeColors(color, sink.hasByteLevels));
        if (sink.joinsGroups) {
            listener.warning(
                    file + ": its smoothing groups are shaded as one, since it is paged; export it with normals");
        }
        return materials.names();
    }

    @Override
    public List<Material> materials(
            Path file, List<String> names, Mesh mesh, TextureFiles textures, ProgressListener listener) {
        ObjMaterials materials = new ObjMaterials(file, listener);
        materials.restore(names);
        List<Material> slots = materials.resolve(mesh, new BitSet(), textures);
        if (TangentFrame.of(slots).stream().anyMatch(Optional::isPresent)) {
            listener.warning(
                    file + ": a paged mesh has no smooth tangents, so its normal maps may show its triangles' edges");
        }
        return slots;
    }

    private static final class Sink implements ObjSink {
        private final SpilledMesh mesh;
        private long lastPosition;
        private boolean hasByteLevels;
        private boolean faceLacksNormal;
        private int firstGroup = FLAT;
        private boolean joinsGroups;

        Sink(SpilledMesh mesh) {
            this.mesh = mesh;
        }

        @Override
        public void addPosition(double x, double y, double z) {
            lastPosition = mesh.addPosition(x, y, z);
        }

        @Override
        public void setColor(double red, double green, double blue) {
            while (mesh.colorCount() < lastPosition) {
                mesh.addColor(0, 0, 0, 0);
            }
            mesh.addColor(red, green, blue, 1);
            hasByteLevels |= VertexColors.isByteLevel(Math.max(red, Math.max(green, blue)));
        }

        @Override
        public void addCoordinates(double u, double v) {
            mesh.addCoordinates(u, v);
        }

        @Override
        public void addNormal(double x, double y, double z) {
            mesh.addNormal(x, y, z);
        }

        @Override
        public void addCorner(int position, int coordinate, int normal) {
            mesh.addCorner(position, coordinate, normal, position);
            faceLacksNormal |= normal == ObjList.NONE;
        }

        @Override
        public void endFace(int materialSlot, int smoothingGroup) {
            boolean smooth = smoothingGroup != FLAT && faceLacksNormal;
            if (smooth) {
                firstGroup = firstGroup == FLAT ? smoothingGroup : firstGroup;
                joinsGroups |= smoothingGroup != firstGroup;
            }
            mesh.endFace(materialSlot, smooth);
            faceLacksNormal = false;
        }
    }
}
