package org.niftrace.formats.internal.assimp;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lwjgl.assimp.AIColor4D;
import org.lwjgl.assimp.AIFace;
import org.lwjgl.assimp.AIMesh;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.AIVector3D;
import org.lwjgl.system.MemoryUtil;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.geometry.DistinctVertices;
import org.niftrace.formats.internal.geometry.VertexColors;

/** Writes each of Assimp's meshes once, as a glTF primitive with interleaved vertices. */
final class MeshTranslator {
    // OpenGL's codes.
    private static final int UNSIGNED_INT = 5125;
    private static final int FLOAT = 5126;

    private final List<AIMesh> sources;

    private final GlbBuilder result;
    private final MaterialTranslator materials;
    private final Map<Integer, Map<String, Object>> primitives = new HashMap<>();

    MeshTranslator(AIScene scene, Origin origin, GlbBuilder result) {
        sources = Natives.list(scene.mMeshes(), AIMesh::create);

        this.result = result;
        materials = new MaterialTranslator(scene, origin, result);
    }

    /** Adds a glTF mesh of some of Assimp's meshes, and returns its index. */
    int meshOf(List<Integer> parts) {
        List<Map<String, Object>> translated = parts.stream()
                .map(part -> primitives.computeIfAbsent(part, added -> primitive(sources.get(part))))
                .toList();
        return result.add("meshes", Map.of("primitives", translated));
    }

    private Map<String, Object> primitive(AIMesh mesh) {
        List<Channel> channels = channelsOf(mesh);
        int width = channels.stream().mapToInt(Channel::width).sum();
        DistinctVertices vertices = new DistinctVertices(width);
        IntArrayList corners = new IntArrayList();
        float[] vertex = new float[width];
        for (AIFace face : mesh.mFaces()) {
            if (face.mNumIndices() != 3) {
                result.addUnsupported("points and lines");
                continue;
            }
            for (int corner = 0; corner < 3; corner++) {
                int offset = 0;
                for (Channel channel : channels) {
                    channel.copy(face.mIndices().get(corner), vertex, offset);
                    offset += channel.width();
                }
                corners.add(vertices.number(vertex));
            }
        }
        if (mesh.mNumBones() + mesh.mNumAnimMeshes() > 0) {
            result.addUnsupported("skins and blend shapes");
        }
        int material = materials.indexOf(mesh.mMaterialIndex(), mesh.mColors(0) != null);
        return Map.of(
                "attributes",
                addVertices(channels, vertices, width),
                "indices",
                addIndices(corners),
                "material",
                material);
    }

    private List<Channel> channelsOf(AIMesh mesh) {
        List<Channel> channels = new ArrayList<>();
        addVectors(channels, "POSITION", 3, mesh.mVertices());
        AIColor4D.Buffer colors = mesh.mColors(0);

        addVectors(channels, "NORMAL", 3, mesh.mNormals());
        for (int set = 0; set < Mesh.COORDINATE_SETS; set++) {
            addVectors(channels, "TEXCOORD_" + set, 2, mesh.mTextureCoords(set));
        }
        if (colors != null) {
            float[] values = new float[VertexColors.CHANNELS * colors.remaining()];
            MemoryUtil.memFloatBuffer(colors.address(), values.length).get(values);
            VertexColors.decodeSrgb(values, VertexColors.areByteLevels(values) ? VertexColors.BYTE_SCALE : 1);
            channels.add(
                    new Channel("COLOR_0", VertexColors.CHANNELS, VertexColors.CHANNELS, FloatBuffer.wrap(values)));
        }
        return channels;
    }

    private static void addVectors(
            List<Channel> channels, String name, int width, AIVector3D.@Nullable Buffer vectors) {
        if (vectors != null) {
            channels.add(
                    new Channel(name, width, 3, MemoryUtil.memFloatBuffer(vectors.address(), 3 * vectors.remaining())));
        }
    }

    private Map<String, Integer> addVertices(List<Channel> channels, DistinctVertices vertices, int width) {
        int view = result.addView(vertices.toBytes(), width * Float.BYTES);
        Map<String, Integer> attributes = new LinkedHashMap<>();
        int offset = 0;
        for (Channel channel : channels) {
            attributes.put(channel.name(), addAccessor(view, offset, FLOAT, "VEC" + channel.width(), vertices.count()));
            offset += channel.width() * Float.BYTES;
        }
        return attributes;
    }

    private int addIndices(IntArrayList corners) {
        byte[] bytes = new byte[Math.multiplyExact(Integer.BYTES, corners.size())];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(corners.elements(), 0, corners.size());
        return addAccessor(result.addView(bytes, 0), 0, UNSIGNED_INT, "SCALAR", corners.size());
    }

    private int addAccessor(int view, int offset, int component, String type, int count) {
        return result.add(
                "accessors",
                Map.of(
                        "bufferView",
                        view,
                        "byteOffset",
                        offset,
                        "componentType",
                        component,
                        "type",
                        type,
                        "count",
                        count));
    }

    /** One attribute, of which {@code width} out of every {@code stride} values count. */
    private record Channel(String name, int width, int stride, FloatBuffer values) {
        void copy(int vertex, float[] destination, int offset) {
            values.get(stride * vertex, destination, offset, width);
            // Only texture coordinates come in pairs. Assimp's v runs upwards, and glTF's downwards.
            if (width == 2) {
                destination[offset + 1] = 1 - destination[offset + 1];
            }
        }
    }
}
