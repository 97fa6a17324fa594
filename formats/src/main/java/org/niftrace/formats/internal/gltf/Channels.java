package org.niftrace.formats.internal.gltf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.niftrace.core.internal.animation.Curve;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.Quotes;

/** Reads an animation's channels, those of KHR_animation_pointer too. Each sets one property of one entry of the file. */
final class Channels {
    static final String WEIGHTS = "weights";

    /** The path leads from the entry to the property, through keys and array indices. */
    record Channel(List<String> path, Curve curve) {}

    private static final Set<String> NODE_PATHS = Set.of("translation", "rotation", "scale", WEIGHTS);
    private static final Pattern POINTER = Pattern.compile(
            "/(nodes|meshes|materials|cameras|extensions/" + Extensions.LIGHTS + "/lights)/(\\d{1,9})/(.{1,200})");
    private static final Map<String, Curve.Interpolation> INTERPOLATIONS =
            Stream.of(Curve.Interpolation.values()).collect(Collectors.toMap(Enum::name, kind -> kind));

    /** Channels often share their accessors, which are decoded once. */
    private record Sampler(Entry input, Entry output, Curve.Interpolation interpolation, boolean packsScalars) {}

    private final Document document;
    private final Accessors accessors;
    private final Map<Entry, List<Channel>> byEntry = new HashMap<>();
    private final Map<Sampler, Curve> curves = new HashMap<>();

    private Channels(Document document, Accessors accessors) {
        this.document = document;
        this.accessors = accessors;
    }

    static Map<Entry, List<Channel>> read(Entry animation, Document document, Accessors accessors) {
        Channels channels = new Channels(document, accessors);
        List<Entry> samplers = animation.children("samplers");
        for (Entry channel : animation.children("channels")) {
            int sampler = channel.nonNegativeInt("sampler");
            if (sampler >= samplers.size()) {
                throw channel.error("uses samplers[" + sampler + "], but the animation has " + samplers.size());
            }
            channels.add(channel.requiredChild("target"), samplers.get(sampler));
        }
        return channels.byEntry;
    }

    private void add(Entry target, Entry sampler) {
        String path = target.required("path").asString();
        Optional<Entry> pointer = target.extension(Extensions.ANIMATION_POINTER);
        if (pointer.isPresent()) {
            addPointer(pointer.get().required("pointer"), sampler);
        } else if (NODE_PATHS.contains(path)) {
            // The specification has a channel without a node ignored.
            document.find("nodes", target, "node").ifPresent(node -> add(node, List.of(path), sampler));
        } else {
            document.warnUnsupported("animations of " + Quotes.quote(path));
        }
    }

    private void addPointer(JsonValue pointer, Entry sampler) {
        Matcher parts = POINTER.matcher(pointer.asString());
        if (!parts.matches()) {
            document.warnUnsupported("the animation of " + Quotes.quotePath(pointer.asString()));
            return;
        }
        String list = parts.group(1).startsWith("extensions") ? Document.LIGHTS : parts.group(1);
        int index = Integer.parseInt(parts.group(2));
        if (index >= document.list(list).size()) {
            throw pointer.error("uses " + list + "[" + index + "], but the file has "
                    + document.list(list).size());
        }
        List<String> path = List.of(parts.group(3).split("/", -1));
        if (list.equals("nodes") && !NODE_PATHS.contains(path.get(0)) && !path.equals(AnimatedNodes.VISIBLE)) {
            document.warnUnsupported("the animation of " + Quotes.quotePath(pointer.asString()));
        }
        add(document.list(list).get(index), path, sampler);
    }

    private void add(Entry entry, List<String> path, Entry sampler) {
        Sampler key = new Sampler(
                document.get("accessors", sampler.required("input")),
                document.get("accessors", sampler.required("output")),
                sampler.optional("interpolation")
                        .map(name -> name.asNameIn(INTERPOLATIONS, "interpolation"))
                        .orElse(Curve.Interpolation.LINEAR),
                path.equals(List.of(WEIGHTS)));
        Curve curve = curves.computeIfAbsent(key, added -> sampler.value().checked(() -> curveOf(key)));
        byEntry.computeIfAbsent(entry, added -> new ArrayList<>()).add(new Channel(path, curve));
    }

    private Curve curveOf(Sampler sampler) {
        Accessor input = accessors.open(sampler.input).require(1, 1);
        int vectors = (int) Math.min((long) input.count() * sampler.interpolation.vectorsPerKey(), Integer.MAX_VALUE);
        Accessor output = accessors.open(sampler.output).require(vectors, 1);
        int elementsPerVector = sampler.packsScalars ? output.count() / vectors : 1;
        return new Curve(
                numbersOf(input, input.count(), 1),
                numbersOf(output, vectors * elementsPerVector, output.width()),
                elementsPerVector * output.width(),
                sampler.interpolation);
    }

    private static float[] numbersOf(Accessor accessor, int count, int width) {
        if ((long) count * width > RawMesh.MAX_VERTICES) {
            throw accessor.entry().error("it has too many keys for an animation");
        }
        float[] numbers = new float[count * width];
        for (int index = 0; index < numbers.length; index++) {
            numbers[index] = (float) accessor.get(index / width, index % width);
        }
        return numbers;
    }
}
