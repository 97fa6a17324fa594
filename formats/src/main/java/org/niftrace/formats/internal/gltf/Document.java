package org.niftrace.formats.internal.gltf;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.niftrace.core.ProgressListener;
import org.niftrace.formats.internal.json.JsonValue;

/** A glTF file's JSON, whose entries refer to each other by their indices in top-level lists. */
final class Document {
    static final String LIGHTS = "lights";

    final Path file;
    final Entry root;
    final ProgressListener listener;
    private final Map<String, List<Entry>> lists = new HashMap<>();
    private final Set<String> warnings = new HashSet<>();

    Document(Path file, JsonValue root, ProgressListener listener) {
        this.file = file;
        this.root = new Entry(root);
        this.listener = listener;
        lists.put(
                LIGHTS,
                this.root
                        .extension(Extensions.LIGHTS)
                        .map(table -> table.children(LIGHTS))
                        .orElse(List.of()));
    }

    List<Entry> list(String name) {
        return lists.computeIfAbsent(name, root::children);
    }

    /** The entry of a list that an index names. */
    Entry get(String list, JsonValue index) {
        List<Entry> entries = list(list);
        int position = Entry.nonNegativeInt(index);
        if (position >= entries.size()) {
            throw index.error("uses " + list + "[" + position + "], but the file has " + entries.size());
        }
        return entries.get(position);
    }

    /** The entry of a list that {@code owner} names under {@code key}, if it has that key. */
    Optional<Entry> find(String list, Entry owner, String key) {
        return owner.optional(key).map(index -> get(list, index));
    }

    void warnUnsupported(String feature) {
        warn("ignored what is not supported: " + feature);
    }

    /** Says each thing once. */
    void warn(String problem) {
        if (warnings.add(problem)) {
            listener.warning(file + ": " + problem);
        }
    }
}
