package roy.data;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.InputStream;
import java.io.StringReader;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Walks through an XML document's elements by their local names. It follows no reference to another
 * file.
 */
public final class Xml {
  private final XMLStreamReader reader;
  private int depth;

  private Xml(XMLStreamReader reader) {
    this.reader = reader;
  }

  public static Xml of(InputStream in) {
    try {
      return new Xml(factory().createXMLStreamReader(in));
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  public static Xml of(String text) {
    try {
      return new Xml(factory().createXMLStreamReader(new StringReader(text)));
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  private static XMLInputFactory factory() {
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    return factory;
  }

  /** How many elements are open. The root is at depth 1. */
  public int depth() {
    return depth;
  }

  /**
   * Moves to the next element that starts within the one at this depth; false once that has ended.
   */
  public boolean nextWithin(int outer) {
    try {
      while (depth >= outer && reader.hasNext()) {
        int event = reader.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          depth++;
          return true;
        }
        depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
      }
      return false;
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  public boolean is(String name) {
    return reader.getLocalName().equals(name);
  }

  /** Empty if the element lacks it. */
  public String attribute(String name) {
    for (int k = 0; k < reader.getAttributeCount(); k++) {
      if (reader.getAttributeLocalName(k).equals(name)) {
        return reader.getAttributeValue(k);
      }
    }
    return "";
  }

  /** The text of the element that has just started, which then has ended. */
  public String text() {
    try {
      depth--;
      return reader.getElementText();
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  /** Passes over the rest of the element that has just started. */
  public void skip() {
    int own = depth;
    boolean more = true;
    while (more) {
      more = nextWithin(own);
    }
  }

  private static DataException malformed(XMLStreamException e) {
    return new DataException(
        e,
        "The XML is not well formed (%s). Get a fresh copy.",
        String.valueOf(e.getMessage()).replaceAll("\\s+", " "));
  }
}
