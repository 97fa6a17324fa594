package org.niftrace.formats.internal.gltf;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.formats.internal.text.FileNames;

/** The two kinds of URI that are followed: data in the URI itself, and the name of a local file. */
final class Uris {
    private static final String DATA = "data:";
    private static final String BASE_64 = ";base64,";
    private static final Pattern BARE_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");

    private Uris() {}

    static boolean isData(JsonValue uri) {
        return uri.asString().regionMatches(true, 0, DATA, 0, DATA.length());
    }

    static byte[] data(JsonValue uri) {
        String text = uri.asString();
        int marker = text.indexOf(BASE_64);
        if (marker < 0) {
            throw uri.error("the data must be in base64");
        }
        try {
            return Base64.getDecoder()
                    .decode(text.substring(marker + BASE_64.length()).replaceAll("\\s", ""));
        } catch (IllegalArgumentException corrupt) {
            throw uri.error("the base64 data is corrupt");
        }
    }

    /** Exporters often leave a name unescaped, so it is also tried as it stands. */
    static Optional<Path> find(Path referrer, JsonValue uri) {
        String name = uri.asString();
        String escaped = BARE_PERCENT.matcher(name).replaceAll("%25").replace("+", "%2B");
        return FileNames.findMoved(referrer, URLDecoder.decode(escaped, StandardCharsets.UTF_8))
                .or(() -> FileNames.findMoved(referrer, name));
    }
}
