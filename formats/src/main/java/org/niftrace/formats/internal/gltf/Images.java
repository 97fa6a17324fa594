package org.niftrace.formats.internal.gltf;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.formats.internal.image.StbDecoder;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.FileNames;
import org.niftrace.formats.internal.text.Quotes;

/** Decodes images in parallel, each once. One that is missing or unreadable is a warning. */
final class Images {
    private Images() {}

    /** The bitmap of each image that has one. */
    static Map<Entry, Bitmap> decode(Document document, Buffers buffers, List<Entry> images) {
        Map<Entry, Source> sourceOf = new LinkedHashMap<>();
        images.forEach(image -> sourceOf(document, buffers, image).ifPresent(source -> sourceOf.put(image, source)));
        List<Source> sources = sourceOf.values().stream().distinct().toList();
        Map<Source, Bitmap> decoded = new ConcurrentHashMap<>();
        Map<Source, String> failures = new ConcurrentHashMap<>();
        try (Workers workers = new Workers(Workers.availableThreads())) {
            workers.forEach(sources.size(), (index, worker) -> {
                if (worker == 0) {
                    Progress.checkCancelled(document.listener);
                }
                Source source = sources.get(index);
                try {
                    decoded.put(source, source.decode());
                } catch (BadInputException failure) {
                    failures.put(source, String.valueOf(failure.getMessage()));
                }
            });
        }
        sources.stream()
                .filter(failures::containsKey)
                .forEach(source -> document.listener.warning(failures.get(source) + "; the texture is left out"));
        return sourceOf.keySet().stream()
                .filter(image -> decoded.containsKey(sourceOf.get(image)))
                .collect(Collectors.toMap(image -> image, image -> decoded.get(sourceOf.get(image))));
    }

    private static Optional<Source> sourceOf(Document document, Buffers buffers, Entry image) {
        String name = document.file + ": images[" + document.list("images").indexOf(image) + "]";
        if (image.has("bufferView")) {
            ByteBuffer view = buffers.view(image);
            return Optional.of(() -> {
                byte[] bytes = new byte[view.remaining()];
                view.get(0, bytes);
                return StbDecoder.bitmap(name, bytes);
            });
        }
        JsonValue uri = image.required("uri");
        if (Uris.isData(uri)) {
            return Optional.of(() -> StbDecoder.bitmap(name, Uris.data(uri)));
        }
        Optional<Path> file = Uris.find(document.file, uri);
        if (file.isEmpty()) {
            String state = FileNames.isRemote(uri.asString()) ? "not a local file" : "missing";
            document.warn("the texture " + Quotes.quotePath(uri.asString()) + " is " + state + " and left out");
        }

        return file.map(found -> new FileSource(found.normalize()));
    }

    @FunctionalInterface
    private interface Source {
        Bitmap decode();
    }

    /** Equal for images that name the same file. */
    private record FileSource(Path file) implements Source {
        @Override
        public Bitmap decode() {
            return Bitmap.load(file);
        }
    }
}
