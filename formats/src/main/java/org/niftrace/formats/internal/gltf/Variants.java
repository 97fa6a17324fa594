package org.niftrace.formats.internal.gltf;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.formats.internal.text.Names;
import org.niftrace.formats.internal.text.Quotes;

/** Reads KHR_materials_variants, and gives each primitive its material in the chosen variant. */
final class Variants {
    private static final int NONE = -1;

    private final Document document;
    private final int chosen;

    /** Without a name, primitives keep their default materials. */
    Variants(Document document, @Nullable String name) {
        this.document = document;
        chosen = name == null ? NONE : indexOf(document, name);
    }

    static List<String> names(Document document) {
        return document.root.extension(Extensions.VARIANTS).stream()
                .flatMap(table -> table.children("variants").stream())
                .map(variant -> Names.composed(variant.name()))
                .toList();
    }

    /** Empty for glTF's default material. A primitive that the variant does not mention keeps its own. */
    Optional<Entry> materialOf(Entry primitive) {
        Optional<Entry> mapping = chosen == NONE
                ? Optional.empty()
                : primitive.extension(Extensions.VARIANTS).stream()
                        .flatMap(table -> table.children("mappings").stream())
                        .filter(found -> found.array("variants").stream()
                                .anyMatch(index -> Entry.nonNegativeInt(index) == chosen))
                        .findFirst();
        return mapping.map(found -> document.get("materials", found.required("material")))
                .or(() -> document.find("materials", primitive, "material"));
    }

    private static int indexOf(Document document, String name) {
        List<String> names = names(document);
        int index = names.indexOf(Names.composed(name));
        if (index < 0) {
            String known = names.isEmpty()
                    ? "none"
                    : names.stream().map(Quotes::quotePath).collect(Collectors.joining(", "));
            throw new BadInputException(
                    document.file, "unknown material variant " + Quotes.quote(name) + "; the file has " + known);
        }
        return index;
    }
}
