package org.niftrace.formats.internal.gltf;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.lwjgl.assimp.AIColor4D;
import org.lwjgl.assimp.AIFace;
import org.lwjgl.assimp.AIMesh;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.Assimp;
import org.lwjgl.system.MemoryUtil;
import org.niftrace.core.internal.io.NativeLibraries;

/**
 * Decodes Draco with Assimp, which takes it only inside glTF. So each primitive is wrapped in a file of its own, where
 * its attributes pose as sets of colours: those are the one kind that Assimp hands back unchanged.
 */
final class DracoPrimitives {
    private static final int COLOR_WIDTH = 4;
    private static final Pattern USED =
            Pattern.compile("POSITION|NORMAL|TANGENT|TEXCOORD_[01]|(COLOR|JOINTS|WEIGHTS)_0");

    /** Even a regular grid takes more than a thousandth of a byte for each corner. */
    private static final long MAX_ELEMENTS_PER_BYTE = 4096;

    private DracoPrimitives() {}

    static Primitive decode(Shape.Part part, Shape.DracoData draco, ByteBuffer compressed) {
        if (Math.max(part.vertexCount(), part.indexCount()) > MAX_ELEMENTS_PER_BYTE * compressed.remaining()) {
            throw draco.view().error("the Draco data is too short for its accessors' counts");
        }
        List<String> names = part.attributes().keySet().stream()
                .filter(name ->
                        USED.matcher(name).matches() && draco.identifiers().containsKey(name))
                .toList();
        if (!names.contains(Attribute.POSITION.name())) {
            throw draco.view().error("the Draco data has no positions");
        }
        byte[] file = new Glb(wrapper(part, draco, names, compressed.remaining()), compressed).toBytes();
        NativeLibraries.prepare();
        ByteBuffer copy = MemoryUtil.memAlloc(file.length).put(0, file);
        AIScene scene = Assimp.aiImportFileFromMemory(copy, 0, "glb");
        MemoryUtil.memFree(copy);
        try {
            if (scene == null || scene.mNumMeshes() != 1) {
                throw draco.view().error("the Draco data is corrupt, or does not match its accessors");
            }
            return primitiveOf(
                    AIMesh.create(Objects.requireNonNull(scene.mMeshes()).get(0)), part, draco, names);
        } finally {
            Assimp.aiReleaseImport(scene);
        }
    }

    private static String wrapper(Shape.Part part, Shape.DracoData draco, List<String> names, int length) {
        List<String> accessors = new ArrayList<>(List.of(accessor(ComponentType.UNSIGNED_INT, 1, part.indexCount())));
        List<String> attributes = new ArrayList<>();
        List<String> identifiers = new ArrayList<>();
        BiConsumer<String, String> declare = (alias, name) -> {
            attributes.add('"' + alias + "\": " + accessors.size());
            identifiers.add('"' + alias + "\": " + draco.identifiers().get(name));
            int width = Math.min(Accessors.widthOf(accessorOf(part, name)), COLOR_WIDTH);
            accessors.add(accessor(ComponentType.FLOAT, width, part.vertexCount()));
        };
        declare.accept(Attribute.POSITION.name(), Attribute.POSITION.name());
        for (int set = 0; set < names.size(); set++) {
            declare.accept("COLOR_" + set, names.get(set));
        }
        return String.format(
                Locale.ROOT,
                """
            {"asset": {"version": "2.0"}, "extensionsUsed": ["%1$s"], "extensionsRequired": ["%1$s"],
             "buffers": [{"byteLength": %2$d}], "bufferViews": [{"buffer": 0, "byteLength": %2$d}],
             "accessors": [%3$s], "nodes": [{"mesh": 0}], "scenes": [{"nodes": [0]}], "scene": 0,
             "meshes": [{"primitives": [{"indices": 0, "attributes": {%4$s},
                                         "extensions": {"%1$s": {"bufferView": 0, "attributes": {%5$s}}}}]}]}
            """,
                Extensions.DRACO,
                length,
                String.join(",", accessors),
                String.join(",", attributes),
                String.join(",", identifiers));
    }

    private static String accessor(ComponentType type, int width, int count) {
        String shape = width == 1 ? "SCALAR" : "VEC" + width;
        return "{\"componentType\": " + type.code + ", \"type\": \"" + shape + "\", \"count\": " + count + "}";
    }

    private static Primitive primitiveOf(AIMesh mesh, Shape.Part part, Shape.DracoData draco, List<String> names) {
        if (mesh.mNumFaces() == 0 || mesh.mNumVertices() == 0) {
            throw draco.view().error("the Draco data has no triangles, or does not match its accessors");
        }
        Map<String, Accessor> attributes = new HashMap<>();
        for (int set = 0; set < names.size(); set++) {
            AIColor4D.Buffer colors = mesh.mColors(set);
            if (colors == null) {
                throw draco.view().error("the Draco data lacks " + names.get(set));
            }
            float[] values = new float[COLOR_WIDTH * mesh.mNumVertices()];
            MemoryUtil.memFloatBuffer(colors.address(), values.length).get(values);
            attributes.put(names.get(set), attribute(accessorOf(part, names.get(set)), values));
        }
        IntArrayList corners = new IntArrayList();
        for (AIFace face : mesh.mFaces()) {
            for (int corner = 0; corner < face.mNumIndices(); corner++) {
                corners.add(face.mIndices().get(corner));
            }
        }
        Accessor indices =
                new Accessor(draco.view(), corners.size(), 1, (element, component) -> corners.getInt(element));
        return new Primitive(Primitive.TRIANGLES, indices, attributes);
    }

    /** Draco normalizes integers only if its own flag says so, which not every encoder sets. */
    private static Accessor attribute(Entry entry, float[] values) {
        int width = Math.min(Accessors.widthOf(entry), COLOR_WIDTH);
        boolean levels = Accessors.isNormalized(entry)
                && IntStream.range(0, values.length)
                        .anyMatch(index -> index % COLOR_WIDTH < width && Math.abs(values[index]) >= 2);
        ComponentType type = levels ? ComponentType.of(entry) : ComponentType.FLOAT;
        return new Accessor(
                entry,
                values.length / COLOR_WIDTH,
                width,
                (element, component) -> type.normalize(values[COLOR_WIDTH * element + component]));
    }

    private static Entry accessorOf(Shape.Part part, String name) {
        return Objects.requireNonNull(part.attributes().get(name));
    }
}
