package org.niftrace.formats.internal.assimp;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.joml.Matrix4dc;
import org.niftrace.formats.internal.gltf.Glb;

/** Builds a GLB file from JSON given as maps, lists, strings, numbers and booleans, and notes the features left out. */
final class GlbBuilder {
    static final String LIGHTS = "lights";
    static final String LIGHTS_EXTENSION = "KHR_lights_punctual";

    private final Map<String, List<Object>> lists = new LinkedHashMap<>();
    private final ByteArrayOutputStream binary = new ByteArrayOutputStream();
    private final Set<String> unsupported = new LinkedHashSet<>();

    /** Appends to one of the file's lists, and returns the entry's index. */
    int add(String list, Map<String, ?> entry) {
        List<Object> entries = lists.computeIfAbsent(list, name -> new ArrayList<>());
        entries.add(entry);
        return entries.size() - 1;
    }

    /** Stores bytes, and returns the index of their view. The stride is 0 for tightly packed data. */
    int addView(byte[] bytes, int stride) {
        int offset = binary.size();
        binary.writeBytes(bytes);
        return add(
                "bufferViews",
                Map.of("buffer", 0, "byteOffset", offset, "byteLength", bytes.length, "byteStride", stride));
    }

    void addNode(String name, Matrix4dc toWorld, String key, Object content) {
        List<Double> matrix = Arrays.stream(toWorld.get(new double[16])).boxed().toList();
        add("nodes", Map.of("name", name, "matrix", matrix, key, content));
    }

    void addUnsupported(String feature) {
        unsupported.add(feature);
    }

    Set<String> unsupported() {
        return unsupported;
    }

    Glb build() throws IOException {
        Map<String, Object> root = new LinkedHashMap<>(lists);
        root.remove(LIGHTS);
        root.put("asset", Map.of("version", "2.0"));
        root.put("buffers", List.of(Map.of("byteLength", binary.size())));
        root.put("extensions", Map.of(LIGHTS_EXTENSION, Map.of(LIGHTS, lists.getOrDefault(LIGHTS, List.of()))));
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            write(json, root);
        }
        return new Glb(text.toString(), ByteBuffer.wrap(binary.toByteArray()));
    }

    private static void write(JsonGenerator json, Object value) throws IOException {
        if (value instanceof Map<?, ?> members) {
            json.writeStartObject();
            for (Map.Entry<?, ?> member : members.entrySet()) {
                json.writeFieldName(member.getKey().toString());
                write(json, member.getValue());
            }
            json.writeEndObject();
        } else if (value instanceof List<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(json, item);
            }
            json.writeEndArray();
        } else if (value instanceof Boolean flag) {
            json.writeBoolean(flag);
        } else if (value instanceof Number number) {
            json.writeNumber(Double.isFinite(number.doubleValue()) ? number.doubleValue() : 0);
        } else {
            json.writeString(value.toString());
        }
    }
}
