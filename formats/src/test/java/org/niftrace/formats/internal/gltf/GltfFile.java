package org.niftrace.formats.internal.gltf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.SceneObject;

/** Writes small glTF files. JSON is given with single quotes, and setting a top-level key replaces its default. */
final class GltfFile {
    private static final double[] SQUARE = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0};

    private final Map<String, String> members = new LinkedHashMap<>();
    private final List<String> views = new ArrayList<>();
    private final List<String> accessors = new ArrayList<>();
    private final ByteBuffer data = ByteBuffer.allocate(1 << 14).order(ByteOrder.LITTLE_ENDIAN);

    private String fallbackBuffer = "";

    /** Starts as one triangle. Accessor 0 and view 0 hold the four corners of a square. */
    GltfFile() {
        floats("VEC3", SQUARE);
        with("asset", "{'version': '2.0'}").with("nodes", "[{'mesh': 0}]").primitive("'attributes': {'POSITION': 0}");
    }

    GltfFile with(String key, String json) {
        members.put(key, json);
        return this;
    }

    GltfFile primitive(String content) {
        return with("meshes", "[{'primitives': [{" + content + "}]}]");
    }

    /** Adds a view and an accessor over it. */
    GltfFile floats(String type, double... values) {
        int width = type.equals("MAT4") ? 16 : type.equals("SCALAR") ? 1 : type.charAt(3) - '0';
        return view(ComponentType.FLOAT, "", values)
                .accessor("'bufferView': " + (views.size() - 1) + ", 'componentType': 5126, 'type': '" + type
                        + "', 'count': " + values.length / width);
    }

    GltfFile view(ComponentType type, String more, double... values) {
        views.add("{'buffer': 0, 'byteOffset': " + data.position() + ", 'byteLength': " + values.length * type.bytes
                + more + "}");
        for (double value : values) {
            switch (type) {
                case FLOAT -> data.putFloat((float) value);
                case UNSIGNED_INT -> data.putInt((int) value);
                case SHORT, UNSIGNED_SHORT -> data.putShort((short) value);
                case BYTE, UNSIGNED_BYTE -> data.put((byte) value);
            }
        }
        return this;
    }

    /** Adds a view whose bytes are compressed in the file's buffer, and whose fallback is buffer 1. */
    GltfFile compressedView(String extension, String more, int length, ByteBuffer compressed) {
        views.add("{'buffer': 1, 'byteLength': " + length + ", 'extensions': {'" + extension
                + "': {'buffer': 0, 'byteOffset': " + data.position() + ", 'byteLength': " + compressed.remaining()
                + ", " + more + "}}}");
        data.put(compressed);
        fallbackBuffer = ", {'byteLength': 99999, 'uri': 'absent.bin'}";
        return with("extensionsRequired", "['" + extension + "']");
    }

    GltfFile accessor(String content) {
        accessors.add("{" + content + "}");
        return this;
    }

    private byte[] binary() {
        byte[] bytes = new byte[data.position()];
        data.get(0, bytes);
        return bytes;
    }

    String text() {
        return json(", 'uri': 'data:application/octet-stream;base64,"
                + Base64.getEncoder().encodeToString(binary()) + "'");
    }

    /** Reads it back, as a GLB file in a folder. */
    SceneObject read(Path folder, ProgressListener listener) throws IOException {
        return GltfReader.read(Files.write(folder.resolve("a.glb"), glb()), listener)
                .objects()
                .get(0);
    }

    byte[] glb() {
        return new Glb(json(""), ByteBuffer.wrap(binary())).toBytes();
    }

    private String json(String uri) {
        Map<String, String> all = new LinkedHashMap<>(members);
        all.putIfAbsent("buffers", "[{'byteLength': " + data.position() + uri + "}" + fallbackBuffer + "]");
        all.put("bufferViews", views.toString());
        all.put("accessors", accessors.toString());
        return all.entrySet().stream()
                .map(member -> "'" + member.getKey() + "': " + member.getValue())
                .collect(Collectors.joining(",\n", "{", "}"))
                .replace('\'', '"');
    }
}
