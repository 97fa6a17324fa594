package org.niftrace.formats.internal.gltf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.formats.internal.image.EncodedImage;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.FileNames;
import org.niftrace.formats.internal.text.Quotes;

/** Decodes images in parallel, each once. One that is missing or unreadable is a warning. */
final class Images {
    private final Document document;
    private final Buffers buffers;
    private final Map<Entry, Integer> indices = new HashMap<>();
    private final Map<Entry, Optional<Source>> sources = new HashMap<>();
    private final Map<Source, Result> results = new ConcurrentHashMap<>();

    Images(Document document, Buffers buffers) {
        this.document = document;
        this.buffers = buffers;
    }

    /** Decodes those of the images that are new. {@code replaceable} tells which have a fallback, for the warnings. */
    void decode(List<Entry> images, Predicate<Entry> replaceable) {
        Map<Source, Entry> pending = new LinkedHashMap<>();
        for (Entry image : images) {
            sources.computeIfAbsent(image, key -> sourceOf(image, replaceable.test(image)))
                    .filter(source -> !results.containsKey(source))
                    .ifPresent(source -> pending.putIfAbsent(source, image));
        }
        List<Source> order = List.copyOf(pending.keySet());
        try (Workers workers = new Workers(Workers.availableThreads())) {
            workers.forEach(order.size(), (index, worker) -> {
                if (worker == 0) {
                    Progress.checkCancelled(document.listener);
                }
                Source source = order.get(index);
                results.put(source, decode(source, replaceable.test(pending.get(source))));
            });
        }
        pending.values().forEach(image -> resultOf(image).orElseThrow().warnings.forEach(document.listener::warning));
    }

    /** The bitmap of an image that was decoded with success. */
    Optional<Bitmap> bitmap(Entry image) {
        return resultOf(image).map(Result::bitmap);
    }

    boolean isMarkedLinear(Entry image) {
        return resultOf(image).filter(Result::markedLinear).isPresent();
    }

    String nameOf(Entry image) {
        // Not in the constructor: a file whose list of images is malformed loads as long as it uses none.
        if (indices.isEmpty()) {
            document.list("images").forEach(entry -> indices.put(entry, indices.size()));
        }
        return "images[" + indices.get(image) + "]";
    }

    private Optional<Result> resultOf(Entry image) {
        return sources.getOrDefault(image, Optional.empty()).map(results::get);
    }

    private static Result decode(Source source, boolean replaceable) {
        List<String> warnings = new ArrayList<>();
        try {
            EncodedImage file = source.open(warnings::add);
            return new Result(file.toBitmap(), file.isMarkedLinear(), warnings);
        } catch (BadInputException failure) {
            String outcome = replaceable ? "; its fallback is used" : "; the texture is left out";
            return new Result(null, false, List.of(failure.getMessage() + outcome));
        }
    }

    private Optional<Source> sourceOf(Entry image, boolean replaceable) {
        String name = document.file + ": " + nameOf(image);
        if (image.has("bufferView")) {
            ByteBuffer view = buffers.view(image);
            return Optional.of(warnings -> {
                byte[] bytes = new byte[view.remaining()];
                view.get(0, bytes);
                return new EncodedImage(name, bytes, warnings);
            });
        }
        JsonValue uri = image.required("uri");
        if (Uris.isData(uri)) {
            return Optional.of(warnings -> new EncodedImage(name, Uris.data(uri), warnings));
        }
        Optional<Path> file = Uris.find(document.file, uri);
        if (file.isEmpty()) {
            String state = FileNames.isRemote(uri.asString()) ? "not a local file" : "missing";
            String outcome = replaceable ? "; its fallback is used" : " and left out";
            document.warn("the texture " + Quotes.quotePath(uri.asString()) + " is " + state + outcome);
        }
        return file.map(found -> new FileSource(shortened(found)));
    }

    /** Without "..", unless that follows a link: the other file was never checked against a confinement. */
    private static Path shortened(Path file) {
        try {
            return Files.isSameFile(file, file.normalize()) ? file.normalize() : file;
        } catch (IOException absent) {
            return file;
        }
    }

    private record Result(@Nullable Bitmap bitmap, boolean markedLinear, List<String> warnings) {}

    @FunctionalInterface
    private interface Source {
        EncodedImage open(Consumer<String> warnings);
    }

    /** Equal for images that name the same file. */
    private record FileSource(Path file) implements Source {
        @Override
        public EncodedImage open(Consumer<String> warnings) {
            return EncodedImage.read(file, warnings);
        }
    }
}
