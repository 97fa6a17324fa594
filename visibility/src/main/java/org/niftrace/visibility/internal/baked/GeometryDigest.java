package org.niftrace.visibility.internal.baked;
import org.joml.Vector3d;
import org.niftrace.core.scene.Tiling;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.internal.scene.Skin;
import org.niftrace.core.scene.Scene;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.core.scene.Mesh;
import org.joml.Matrix4dc;
import org.niftrace.core.scene.Material;
import java.util.Map;
import java.util.List;
import org.niftrace.core.scene.Instance;
import java.io.IOException;
import java.util.HashMap;
import org.niftrace.core.internal.io.Digests;
import java.io.DataOutputStream;
import org.niftrace.core.internal.scene.ClusteredMesh;
import java.nio.ByteBuffer;
import java.io.BufferedOutputStream;

/** A digest of all that decides what hides what, and of nothing else: not lights, cameras, colours or what moves. */
public final class GeometryDigest {
    /** A transform counts to so many bits of its size, since a scene file's steps give it back only up to rounding. */
    private static final int TRANSFORM_BITS = 20;

    private GeometryDigest() {}

    /** Takes a planned scene, and its instances' meshes. */
    public static String of(Scene scene, RasterScene meshes) {
        List<Instance> instances = scene.allInstances();
        Map<Mesh, String> ofMesh = new HashMap<>();
        Map<Skin, String> ofSkin = new HashMap<>();
        return digest(output -> {
            output.writeInt(scene.instances().size());
            for (int number = 0; number < instances.size(); number++) {
                Skin skin = meshes.skins().get(number);
                output.writeBoolean(instances.get(number).motion() == null);
                if (instances.get(number).motion() == null) {
                    output.writeUTF(ofMesh.computeIfAbsent(skin.mesh, mesh -> digest(own -> write(meshes.clustersOf(mesh), own))));
                    output.writeUTF(ofSkin.computeIfAbsent(skin, key -> digest(own -> writeHoles(skin, own))));
                    write(instances.get(number).transform(), output);
                }
            }
            output.writeUTF(scene.tiling().map(GeometryDigest::layoutOf).orElse(""));
        });
    }

    private interface Content {
        void writeTo(DataOutputStream output) throws IOException;
    }

    private static String digest(Content content) {
        return Digests.of(stream -> {
            DataOutputStream output = new DataOutputStream(new BufferedOutputStream(stream));
            content.writeTo(output);
            output.flush();
        });
    }

    private static String layoutOf(Tiling tiling) {
        return digest(output -> {
            for (double value : new double[] {tiling.sizeX(), tiling.sizeZ(), tiling.countX(), tiling.countZ(), tiling.far()}) {
                output.writeDouble(value);
            }
            output.writeLong(tiling.seed());
            for (List<Instance> tile : tiling.tiles()) {
                output.writeInt(tile.size());
            }
        });
    }

    /** In the order of the clusters, which converting keeps. */
    private static void write(ClusteredMesh clustered, DataOutputStream output) throws IOException {
        Mesh mesh = clustered.mesh;
        byte[] bytes = new byte[9 * Float.BYTES];
        ByteBuffer corners = ByteBuffer.wrap(bytes);
        for (int place = 0; place < mesh.triangleCount(); place++) {
            for (int value = 0; value < 9; value++) {
                corners.putFloat(value * Float.BYTES, mesh.position(mesh.vertex(clustered.triangleAt(place), value / 3), value % 3));
            }
            output.write(bytes);
        }
    }

    private static void writeHoles(Skin skin, DataOutputStream output) throws IOException {
        for (Material material : skin.materials()) {
            if (material.alphaMode() != Material.AlphaMode.OPAQUE) {
                output.writeUTF(material.alphaMode().name());
                output.writeFloat(material.alpha());
                output.writeFloat(material.alphaCutoff());
                Texture texture = material.baseColorTexture();
                for (int y = 0; texture != null && y < texture.bitmap().height(); y++) {
                    for (int x = 0; x < texture.bitmap().width(); x++) {
                        output.writeByte(texture.bitmap().get(x, y) >>> 24);
                    }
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
