package org.niftrace.visibility.internal.baked;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.internal.io.FramedFormat;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.MaterialPoint;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Tiling;
import org.niftrace.raster.internal.RasterScene;

/** A digest of all that decides occlusion. Lights, cameras, colours and moving instances do not affect it. */
public final class GeometryDigest {
    /** Transforms are rounded to this many bits of their scale, since a scene file restores them only inexactly. */
    private static final int TRANSFORM_BITS = 20;

    private static final int ALPHA_STEPS = 6;

    private GeometryDigest() {}

    /** The scene must be the planned one, and the meshes those of its instances. */
    public static String of(Scene scene, RasterScene meshes) {
        List<Instance> instances = scene.allInstances();
        Map<Mesh, String> ofMesh = new HashMap<>();
        Map<ShadedMesh, String> ofShadedMesh = new HashMap<>();
        return digest(output -> {
            output.writeInt(scene.instances().size());
            for (int number = 0; number < instances.size(); number++) {
                ShadedMesh shadedMesh = meshes.shadedMeshes().get(number);
                output.writeBoolean(!instances.get(number).isAnimated());
                if (!instances.get(number).isAnimated()) {
                    output.writeUTF(ofMesh.computeIfAbsent(
                            shadedMesh.mesh, mesh -> digest(own -> write(meshes.clustersOf(mesh), own))));
                    output.writeUTF(ofShadedMesh.computeIfAbsent(
                            shadedMesh,
                            key -> digest(own -> writeHoles(shadedMesh, meshes.clustersOf(shadedMesh.mesh), own))));
                    write(instances.get(number).transform(), output);
                }
            }
            output.writeUTF(scene.tiling().map(GeometryDigest::layoutOf).orElse(""));
        });
    }

    private static String digest(FramedFormat.Encoder content) {
        return Digests.of(stream -> {
            DataOutputStream output = new DataOutputStream(new BufferedOutputStream(stream));
            content.write(output);
            output.flush();
        });
    }

    private static String layoutOf(Tiling tiling) {
        return digest(output -> {
            for (double value :
                    new double[] {tiling.sizeX(), tiling.sizeZ(), tiling.countX(), tiling.countZ(), tiling.far()}) {
                output.writeDouble(value);
            }
            output.writeLong(tiling.seed());
            for (List<Instance> tile : tiling.tiles()) {
                output.writeInt(tile.size());
            }
        });
    }

    /** Writes the triangles in cluster order, which converting a scene preserves. */
    private static void write(ClusteredMesh clustered, DataOutputStream output) throws IOException {
        Mesh mesh = clustered.mesh;
        byte[] bytes = new byte[9 * Float.BYTES];
        ByteBuffer corners = ByteBuffer.wrap(bytes);
        for (int place = 0; place < mesh.triangleCount(); place++) {
            for (int value = 0; value < 9; value++) {
                corners.putFloat(
                        value * Float.BYTES,
                        mesh.position(mesh.vertex(clustered.triangleAt(place), value / 3), value % 3));
            }
            output.write(bytes);
        }
    }

    /** Writes the opacity at a grid of points on each triangle, in place of the materials and textures behind it. */
    private static void writeHoles(ShadedMesh shadedMesh, ClusteredMesh clustered, DataOutputStream output)
            throws IOException {
        MaterialPoint point = new MaterialPoint();
        for (int place = 0; shadedMesh.hasAlpha && place < shadedMesh.mesh.triangleCount(); place++) {
            int triangle = clustered.triangleAt(place);
            for (int across = 0; across < ALPHA_STEPS; across++) {
                for (int along = 0; across + along < ALPHA_STEPS; along++) {
                    point.moveTo(
                            shadedMesh.mesh, triangle, (across + 0.3f) / ALPHA_STEPS, (along + 0.3f) / ALPHA_STEPS);
                    output.writeFloat(point.opacity(shadedMesh, shadedMesh.materialOf(triangle)));
                }
            }
        }
    }

    private static void write(Matrix4dc transform, DataOutputStream output) throws IOException {
        int exponent = Math.getExponent(1.3 * transform.getScale(new Vector3d()).length());
        output.writeInt(exponent);
        for (double value : transform.get(new double[16])) {
            output.writeLong(Math.round(Math.scalb(value, TRANSFORM_BITS - exponent)));
        }
    }
}
