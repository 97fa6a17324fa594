package org.niftrace.api;

import java.nio.file.Path;
import java.util.List;

/** The result of {@link Converter#convert}. Immutable. */
public final class Conversion {
    private final Path sceneFile;
    private final List<ConvertedObject> objects;

    Conversion(Path sceneFile, List<ConvertedObject> objects) {
        this.sceneFile = sceneFile;
        this.objects = List.copyOf(objects);
    }

    /** The converted scene, for {@link Scenes#load}. */
    public Path sceneFile() {
        return sceneFile;
    }

    /** The distinct objects, in the order of their first instances. */
    public List<ConvertedObject> objects() {
        return objects;
    }

    /** The distinct models. */
    public List<Model> models() {
        return objects.stream()
                .flatMap(object -> object.model().stream())
                .distinct()
                .toList();
    }
}
