package flowproof.formats.host;

import flowproof.engine.host.Host;
import flowproof.engine.openflow.field.PortNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The files of a made-up host, by name. */
final class Dumps {
    final Map<String, String> files = new TreeMap<>();
    final List<String> warnings = new ArrayList<>();

    Dumps file(String name, String text) {
        files.put(name, text);
        return this;
    }

    /**
     * Adds a bridge to show.txt, with its flows and listing. Its ports are numbered from 1.
     *
     * @param ports each a name, then lines of ovs-vsctl show after semicolons; {@code NAME>PEER} is a patch port
     */
    Dumps bridge(String name, String flows, String... ports) {
        StringBuilder shown = new StringBuilder("Bridge " + name + "\n");
        List<String> names = new ArrayList<>();
        for (String port : ports) {
            String own = port.split("[;>]", -1)[0];
            names.add(own);
            String rest = port.substring(own.length());
            shown.append("Port ")
                    .append(own)
                    .append(
                            rest.startsWith(">")
                                    ? ";Interface " + own + ";type: patch;options: {peer=" + rest.substring(1) + "}"
                                    : rest.contains("Interface") ? rest : rest + ";Interface " + own)
                    .append('\n');
        }
        files.merge("show.txt", shown.toString().replace(';', '\n'), String::concat);
        return file(name + ".flows", flows).file(name + ".ports", listing(names));
    }

    static String listing(List<String> names) {
        StringBuilder text = new StringBuilder("OFPST_PORT_DESC reply (OF1.3) (xid=0x2):\n");
        for (int i = 0; i < names.size(); i++) {
            text.append(" " + (i + 1) + "(" + PortNames.cut(names.get(i)) + "): addr:02:00:00:00:00:01\n");
        }
        return text.toString();
    }

    Host read(Path folder) throws IOException {
        for (Map.Entry<String, String> file : files.entrySet()) {
            Path path = folder.resolve(file.getKey());
            Files.createDirectories(path.getParent());
            Files.writeString(path, file.getValue());
        }
        return Hosts.read(folder.toString(), warnings::add);
    }
}
