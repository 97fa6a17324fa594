package org.niftrace.formats.internal.gltf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.json.JsonReader;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.Quotes;

/** Reads the default scene of a glTF 2.0 file, as text or as GLB, in the pose that it is stored in. */
public final class GltfReader {
    static final int MAX_INSTANCES = 10_000_000;

    private GltfReader() {}

    public static Scene read(Path file, ProgressListener listener) {
        return readVariant(file, null, listener);
    }

    /** Reads with the materials of one variant, or with the default ones for null. */
    public static Scene readVariant(Path file, @Nullable String variant, ProgressListener listener) {
        return read(file, Glb.read(file), variant, listener);
    }

    /** The names of the file's material variants. */
    public static List<String> variants(Path file) {
        return Variants.names(
                new Document(file, JsonReader.parse(file, Glb.read(file).json()), ProgressListener.NONE));
    }

    /** Reads content that stands for {@code file}, which messages name and beside which other files are sought. */
    public static Scene read(Path file, Glb content, ProgressListener listener) {
        return read(file, content, null, listener);
    }

    private static Scene read(Path file, Glb content, @Nullable String variant, ProgressListener listener) {
        Document document = new Document(file, JsonReader.parse(file, content.json()), listener);
        checkVersion(document.root.requiredChild("asset").required("version"));
        Variants variants = new Variants(document, variant);
        Extensions.check(document);
        if (!document.list("animations").isEmpty()) {
            document.warnUnsupported("animations");
        }
        NodeTree tree = new NodeTree(document);
        List<Entry> nodes = tree.shown().stream()
                .filter(node -> GltfInstances.isVisible(tree.toWorld(node)))
                .toList();
        return Scene.builder()
                .cameras(Cameras.read(document, tree, nodes))
                .lights(GltfLights.read(document, tree, nodes))
                .instances(instances(document, new Buffers(document, content), tree, nodes, variants))
                .build();
    }

    private static void checkVersion(JsonValue version) {
        if (!version.asString().startsWith("2")) {
            throw version.error("this is glTF " + Quotes.quote(version.asString()) + ", and only version 2 is read");
        }
    }

    private static List<Instance> instances(
            Document document, Buffers buffers, NodeTree tree, List<Entry> nodes, Variants variants) {
        Accessors accessors = new Accessors(document, buffers);
        Map<Entry, GltfInstances> placed = new LinkedHashMap<>();
        nodes.stream()
                .filter(node -> node.has("mesh"))
                .forEach(node -> placed.put(node, new GltfInstances(node, tree, accessors)));
        if (placed.values().stream().mapToLong(GltfInstances::count).sum() > MAX_INSTANCES) {
            throw new BadInputException(
                    document.file, "the scene is over the limit of " + MAX_INSTANCES + " instances");
        }
        MeshCleaner cleaner = new MeshCleaner(document.file, document.listener);
        Materials materials = new Materials(document, buffers, List.copyOf(placed.keySet()), variants);
        SceneObjectBuilder objects =
                new SceneObjectBuilder(document, new ShapeReader(document, buffers, tree), materials, cleaner);
        List<Instance> instances = new ArrayList<>();
        placed.forEach((node, placements) -> objects.of(node).ifPresent(object -> {
            for (Matrix4d transform : placements.transforms()) {
                instances.add(node.value().checked(() -> Instance.of(object, transform)));
            }
        }));
        if (instances.isEmpty()) {
            throw cleaner.nothingUsable();
        }
        cleaner.report();
        return instances;
    }
}
