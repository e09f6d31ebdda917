/** What commands print: results as text or JSON, progress, figures and error messages. */
package batsnet.internal.cli.output;
