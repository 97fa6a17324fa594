package org.niftrace.formats.internal.gltf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Scene;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.json.JsonReader;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.Quotes;

/** Reads the default scene of a glTF 2.0 file, as text or as GLB, in the pose that it is stored in or with one of its animations. */
public final class GltfReader {
    static final int MAX_INSTANCES = 10_000_000;

    private GltfReader() {}

    public static Scene read(Path file, ProgressListener listener) {
        return read(file, LoadOptions.DEFAULT, listener);
    }

    public static Scene read(Path file, LoadOptions options, ProgressListener listener) {
        return read(file, Glb.read(file), options, listener);
    }

    /** The names of the file's material variants. */
    public static List<String> variants(Path file) {
        return Variants.names(documentOf(file));
    }

    /** The names of the file's animations; an empty one for each that has none. */
    public static List<String> animations(Path file) {
        return Animation.names(documentOf(file));
    }

    private static Document documentOf(Path file) {
        return new Document(file, JsonReader.parse(file, Glb.read(file).json()), ProgressListener.NONE);
    }

    /** Reads content that stands for {@code file}, which messages name and beside which other files are sought. */
    public static Scene read(Path file, Glb content, ProgressListener listener) {
        return read(file, content, LoadOptions.DEFAULT, listener);
    }

    private static Scene read(Path file, Glb content, LoadOptions options, ProgressListener listener) {
        Document document = new Document(file, JsonReader.parse(file, content.json()), listener);
        checkVersion(document.root.requiredChild("asset").required("version"));
        Variants variants = new Variants(document, options.variant().orElse(null));
        Extensions.check(document);
        NodeTree tree = new NodeTree(document);
        Buffers buffers = new Buffers(document, content);
        AnimatedNodes nodes =
                new AnimatedNodes(tree, new Animation(document, new Accessors(document, buffers), options));
        List<Entry> shown = tree.shown().stream().filter(nodes::mayShow).toList();
        return Scene.builder()
                .cameras(Cameras.read(document, nodes, tree.shown()))
                .lights(GltfLights.read(document, nodes, shown))
                .instances(instances(document, buffers, nodes, shown, variants))
                .build();
    }

    private static void checkVersion(JsonValue version) {
        if (!version.asString().startsWith("2")) {
            throw version.error("this is glTF " + Quotes.quote(version.asString()) + ", and only version 2 is read");
        }
    }

    private static List<Instance> instances(
            Document document, Buffers buffers, AnimatedNodes animated, List<Entry> nodes, Variants variants) {
        NodeTree tree = animated.tree;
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
        Materials materials =
                new Materials(document, buffers, List.copyOf(placed.keySet()), variants, animated.animation);
        SceneObjectBuilder objects =
                new SceneObjectBuilder(document, new ShapeReader(document, buffers, tree), materials, cleaner);
        List<Instance> instances = new ArrayList<>();
        Rigs rigs = new Rigs(document, accessors, animated);
        placed.forEach((node, placements) -> objects.of(node, rigs.deforms(node))
                .ifPresent(built -> instances.addAll(node.value()
                        .checked(() -> placements.place(built.object(), rigs.of(node, built.materials()))))));
        if (instances.isEmpty()) {
            throw cleaner.nothingUsable();
        }
        cleaner.report();
        return instances;
    }
}
